package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.internal.ProxyVrfVisitor;
import dev.segue.mapping.bindings.internal.ServiceStateVisitor;
import dev.segue.mapping.bindings.internal.SidVrfVisitor;
import java.util.OptionalInt;

/** Decodes the actions of the three proxy tables that only yield a number. A miss yields none. */
final class ProxyTableDecoder
    implements ProxyVrfVisitor<OptionalInt>,
        SidVrfVisitor<OptionalInt>,
        ServiceStateVisitor<OptionalInt> {
  @Override
  public OptionalInt serveVrf(Actions.ServeVrf action) {
    return OptionalInt.of(action.vrf());
  }

  @Override
  public OptionalInt endInVrf(Actions.EndInVrf action) {
    return OptionalInt.of(action.vrf());
  }

  @Override
  public OptionalInt setUsable(Actions.SetUsable action) {
    return OptionalInt.of((int) action.usable());
  }

  @Override
  public OptionalInt noAction(Actions.NoAction action) {
    return OptionalInt.empty();
  }
}
