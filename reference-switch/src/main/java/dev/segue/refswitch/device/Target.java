package dev.segue.refswitch.device;

import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.PacketOut;

/** What a P4Runtime server can run. */
public interface Target {
  /** Takes any program and forwards nothing: a server for table entries alone. */
  Target TABLES_ONLY =
      new Target() {
        @Override
        public P4Info accept(P4Info pushed) {
          return pushed;
        }

        @Override
        public Pipeline load(P4Info accepted, Device device) {
          return new Pipeline() {
            @Override
            public void put(Installed entry) {}

            @Override
            public void remove(Installed entry) {}

            @Override
            public void receive(int port, byte[] frame, int offset, int length) {}

            @Override
            public void packetOut(PacketOut packet) {}
          };
        }
      };

  /**
   * Returns the P4Info to serve for a pushed one.
   *
   * @throws IllegalArgumentException if this target cannot run that program
   */
  P4Info accept(P4Info pushed);

  /** Makes a pipeline with empty tables. */
  Pipeline load(P4Info accepted, Device device);
}
