package dev.segue.p4rt.session;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Joiner;
import com.google.common.net.HostAndPort;
import io.grpc.ChannelCredentials;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * TLS to a switch, from PEM files. The switch's certificate and name are always verified.
 *
 * @param ca the certificates to trust; null for the JDK's
 * @param certificate this client's chain, for mutual TLS
 * @param key its unencrypted PKCS #8 key
 * @param serverName the name that the switch's certificate must carry; null for the host dialled
 */
public record ClientTls(
    @Nullable Path ca,
    @Nullable Path certificate,
    @Nullable Path key,
    @Nullable String serverName) {
  public ClientTls {
    checkArgument(
        (certificate == null) == (key == null), "a TLS certificate and its key go together");
  }

  NettyChannelBuilder channelTo(HostAndPort address) {
    ChannelCredentials credentials = credentials();
    NettyChannelBuilder channel;
    try {
      channel = NettyChannelBuilder.forAddress(address.getHost(), address.getPort(), credentials);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "cannot use "
              + Joiner.on(", ").skipNulls().join(ca, certificate, key)
              + " for TLS: each must be PEM, and a key PKCS #8 and not encrypted",
          e);
    }
    return serverName == null
        ? channel
        : channel.overrideAuthority(
            HostAndPort.fromParts(serverName, address.getPort()).toString());
  }

  private ChannelCredentials credentials() {
    TlsChannelCredentials.Builder builder = TlsChannelCredentials.newBuilder();
    try {
      if (ca != null) {
        builder.trustManager(ca.toFile());
      }
      if (certificate != null && key != null) {
        builder.keyManager(certificate.toFile(), key.toFile());
      }
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read a TLS file: " + e.getMessage(), e);
    }
    return builder.build();
  }
}
