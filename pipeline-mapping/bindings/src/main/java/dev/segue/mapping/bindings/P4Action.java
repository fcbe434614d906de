package dev.segue.mapping.bindings;

import p4.v1.P4RuntimeOuterClass.Action;

/** An action with its arguments. */
public interface P4Action {
  Action toProto();
}
