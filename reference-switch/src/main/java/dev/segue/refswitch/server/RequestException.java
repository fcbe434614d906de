package dev.segue.refswitch.server;

import io.grpc.Status;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass.Update;

/** A request, or one item of a batch, that the specification tells a server to refuse. */
final class RequestException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Status.Code code;

  RequestException(Status.Code code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  static RequestException invalid(String message) {
    return new RequestException(Status.Code.INVALID_ARGUMENT, message);
  }

  static RequestException notFound(String message) {
    return new RequestException(Status.Code.NOT_FOUND, message);
  }

  static RequestException denied(String message) {
    return new RequestException(Status.Code.PERMISSION_DENIED, message);
  }

  static RequestException full(String name, long size) {
    return new RequestException(
        Status.Code.RESOURCE_EXHAUSTED, name + " is full: it holds " + size);
  }

  /** An INSERT needs its entity to be absent, and any other update needs it to be there. */
  static void checkPresence(Update.Type type, boolean present, String what) {
    if (type == Update.Type.INSERT && present) {
      throw new RequestException(Status.Code.ALREADY_EXISTS, "the " + what + " already exists");
    }
    if (type != Update.Type.INSERT && !present) {
      throw notFound("there is no such " + what);
    }
  }

  static void checkModify(Update.Type type, String what) {
    if (type != Update.Type.MODIFY) {
      throw invalid(what + " takes MODIFY only");
    }
  }

  /** The P4 object with this id. */
  static <T> T lookUp(Map<Integer, T> objects, int id, String kind) {
    T object = objects.get(id);
    if (object == null) {
      throw invalid("the P4Info has no " + kind + " with id " + Integer.toUnsignedString(id));
    }
    return object;
  }

  /** The P4 objects that a read asks for: all of them for id 0. */
  static <T> Collection<T> select(Map<Integer, T> objects, int id, String kind) {
    return id == 0 ? objects.values() : List.of(lookUp(objects, id, kind));
  }

  Status status() {
    return code.toStatus().withDescription(getMessage());
  }
}
