package dev.segue.packets.wire.internal;

import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Srh;
import java.util.function.Function;

/**
 * An exhaustive match over the kinds of extension header. It takes one function for each subtype.
 * {@code SealedTypesTest} fails until a new subtype has its parameter, and the compiler then finds
 * every caller.
 */
public final class ExtensionHeaderCases {
  private ExtensionHeaderCases() {}

  public static <R> R match(
      ExtensionHeader header,
      Function<Srh, R> srh,
      Function<ExtensionHeader.Options, R> options,
      Function<ExtensionHeader.Routing, R> routing,
      Function<ExtensionHeader.Fragment, R> fragment,
      Function<ExtensionHeader.Authentication, R> authentication) {
    if (header instanceof Srh it) {
      return srh.apply(it);
    } else if (header instanceof ExtensionHeader.Options it) {
      return options.apply(it);
    } else if (header instanceof ExtensionHeader.Routing it) {
      return routing.apply(it);
    } else if (header instanceof ExtensionHeader.Fragment it) {
      return fragment.apply(it);
    }
    return authentication.apply((ExtensionHeader.Authentication) header);
  }
}
