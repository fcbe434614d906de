package dev.segue.controller.status;

/** A whole HTTP response. */
@SuppressWarnings("ArrayRecordComponent") // Replies are written, never compared.
record HttpReply(int status, String contentType, byte[] body) {
  static HttpReply json(int status, Object value) {
    return new HttpReply(status, "application/json", Json.write(value));
  }

  static HttpReply json(Object value) {
    return json(200, value);
  }
}
