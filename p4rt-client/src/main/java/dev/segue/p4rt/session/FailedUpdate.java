package dev.segue.p4rt.session;

import dev.segue.p4rt.entries.Schema;
import io.grpc.Status;
import p4.v1.P4RuntimeOuterClass.Update;

/** An update that a switch refused, with its reason. */
public record FailedUpdate(Update update, Status.Code code, String message) {
  public String describe(Schema schema) {
    return schema.describe(update) + ": " + code + (message.isEmpty() ? "" : ", " + message);
  }
}
