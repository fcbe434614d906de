package dev.segue.verifier.internal.fabric;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Port;
import dev.segue.simulator.testbed.internal.HostStack;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is wired to a switch's port. Exactly one of its three parts is there. */
record Outlet(@Nullable Cable link, @Nullable HostEnd host, Map<Attachment, ServiceEnd> services) {
  record HostEnd(HostStack stack, Cable toHost, Cable fromHost) {}

  /**
   * @param returns the cable back to each of the attachment's ports
   */
  record ServiceEnd(Attachment attachment, Cable toService, Map<Port, Cable> returns) {}
}
