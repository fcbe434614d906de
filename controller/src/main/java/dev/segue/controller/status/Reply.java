package dev.segue.controller.status;

/** A whole HTTP response. */
@SuppressWarnings("ArrayRecordComponent") // Replies are written, never compared.
record Reply(int status, String contentType, byte[] body) {
  static Reply json(int status, Object value) {
    return new Reply(status, "application/json", Json.write(value));
  }

  static Reply json(Object value) {
    return json(200, value);
  }
}
