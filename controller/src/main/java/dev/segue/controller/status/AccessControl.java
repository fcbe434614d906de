package dev.segue.controller.status;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import com.sun.net.httpserver.Headers;
import java.security.MessageDigest;
import org.jspecify.annotations.Nullable;

/**
 * Decides which requests are allowed. Listening on loopback keeps out other machines, but any web
 * page can make the operator's own browser send requests there. There are no cookies, so a page
 * never has the token by accident.
 */
final class AccessControl {
  private static final String BEARER = "bearer ";

  private final @Nullable String token;

  AccessControl(@Nullable String token) {
    this.token = token;
  }

  /** For everything but the page's own files. */
  void admitReader(Headers request) {
    if (token == null) {
      // DNS rebinding gives a foreign page this address, but only under the foreign page's name.
      if (!namesLoopback(request.getFirst("Host"))) {
        throw new HttpError(
            403, "without a token, the Host must be localhost or a loopback address");
      }
    } else if (!MessageDigest.isEqual(presented(request).getBytes(UTF_8), token.getBytes(UTF_8))) {
      throw new HttpError(401, "the token is missing or wrong");
    }
    String site = request.getFirst("Sec-Fetch-Site");
    String origin = request.getFirst("Origin");
    String host = request.getFirst("Host");
    if ((site != null && !site.equals("same-origin") && !site.equals("none"))
        || (origin != null
            && !origin.equals("http://" + host)
            && !origin.equals("https://" + host))) {
      throw new HttpError(403, "requests from other sites are refused");
    }
  }

  /** For changes to a simulated network, which the status page makes. */
  void admitPage(Headers request) {
    admitReader(request);
    // An HTML form cannot send this type, and another site's script needs a CORS preflight, which
    // is never granted.
    String type = request.getFirst("Content-Type");
    if (type == null || !Ascii.toLowerCase(type).matches("application/json\\s*(;.*)?")) {
      throw new HttpError(415, "send Content-Type: application/json");
    }
  }

  /**
   * For changes to the controller. A browser adds one of these headers to every POST, so all of
   * those are refused.
   */
  void admitOperator(Headers request) {
    admitPage(request);
    if (request.containsKey("Origin") || request.containsKey("Sec-Fetch-Site")) {
      throw new HttpError(403, "a browser cannot change the controller");
    }
  }

  private static String presented(Headers request) {
    String header = request.getFirst("Authorization");
    return header != null && Ascii.toLowerCase(header).startsWith(BEARER)
        ? header.substring(BEARER.length()).strip()
        : "";
  }

  private static boolean namesLoopback(@Nullable String header) {
    try {
      String host = header == null ? "" : HostAndPort.fromString(header).getHost();
      return Ascii.equalsIgnoreCase(host, "localhost")
          || InetAddresses.forString(host).isLoopbackAddress();
    } catch (IllegalArgumentException e) {
      return false;
    }
  }
}
