package dev.segue.refswitch.server;

import com.google.common.base.Joiner;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * TLS for a P4Runtime server, from PEM files.
 *
 * @param certificate the server's chain
 * @param key its unencrypted PKCS #8 key
 * @param clientCa if not null, every client needs a certificate signed by one of these
 */
public record ServerTls(Path certificate, Path key, @Nullable Path clientCa) {
  NettyServerBuilder serverOn(InetSocketAddress address) {
    ServerCredentials credentials = credentials();
    try {
      return NettyServerBuilder.forAddress(address, credentials);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "cannot serve TLS from "
              + Joiner.on(", ").skipNulls().join(certificate, key, clientCa)
              + ": each must be PEM, and the key PKCS #8 and not encrypted",
          e);
    }
  }

  private ServerCredentials credentials() {
    try {
      TlsServerCredentials.Builder builder =
          TlsServerCredentials.newBuilder().keyManager(certificate.toFile(), key.toFile());
      if (clientCa != null) {
        builder.trustManager(clientCa.toFile()).clientAuth(TlsServerCredentials.ClientAuth.REQUIRE);
      }
      return builder.build();
    } catch (IOException e) {
      throw new IllegalArgumentException("cannot read a TLS file: " + e.getMessage(), e);
    }
  }
}
