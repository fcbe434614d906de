package dev.segue.p4rt.session;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.ForwardingPipelineConfig;

/** A compiled program, and the cookie by which a switch that already runs it is recognised. */
public record PipelineConfig(P4Info p4info, ByteString deviceConfig, long cookie) {
  /** Takes the cookie from a SHA-256 hash of both parts. */
  public static PipelineConfig of(P4Info p4info, ByteString deviceConfig) {
    long cookie =
        Hashing.sha256()
            .newHasher()
            .putBytes(p4info.toByteArray())
            .putBytes(deviceConfig.asReadOnlyByteBuffer())
            .hash()
            .asLong();
    return new PipelineConfig(p4info, deviceConfig, cookie);
  }

  public static PipelineConfig of(P4Info p4info, byte[] deviceConfig) {
    return of(p4info, ByteString.copyFrom(deviceConfig));
  }

  ForwardingPipelineConfig toProto() {
    return ForwardingPipelineConfig.newBuilder()
        .setP4Info(p4info)
        .setP4DeviceConfig(deviceConfig)
        .setCookie(ForwardingPipelineConfig.Cookie.newBuilder().setCookie(cookie))
        .build();
  }
}
