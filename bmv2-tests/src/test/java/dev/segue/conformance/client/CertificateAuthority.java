package dev.segue.conformance.client;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** A certificate authority that lasts for one test, and writes PEM files. */
final class CertificateAuthority {
  /** A certificate and its key. */
  record Identity(Path certificate, Path key) {}

  private final Path folder;
  private final X500Name name;
  private final KeyPair keys = newKeys();
  private final Path certificate;
  private int serial;

  CertificateAuthority(Path folder, String name) throws Exception {
    this.folder = folder;
    this.name = new X500Name("CN=" + name);
    certificate =
        sign(
            start(this.name, keys, Duration.ofDays(1))
                .addExtension(Extension.basicConstraints, true, new BasicConstraints(true)));
  }

  Path certificate() {
    return certificate;
  }

  /** Valid for this DNS name alone; a negative lifetime gives one that has expired. */
  Identity issue(String dnsName, Duration lifetime) throws Exception {
    KeyPair subject = newKeys();
    GeneralNames names = new GeneralNames(new GeneralName(GeneralName.dNSName, dnsName));
    return new Identity(
        sign(
            start(new X500Name("CN=" + dnsName), subject, lifetime)
                .addExtension(Extension.subjectAlternativeName, false, names)),
        write("PRIVATE KEY", subject.getPrivate().getEncoded()));
  }

  private X509v3CertificateBuilder start(X500Name subject, KeyPair pair, Duration lifetime) {
    Instant now = Instant.now();
    return new JcaX509v3CertificateBuilder(
        name,
        BigInteger.valueOf(++serial),
        Date.from(now.minus(Duration.ofDays(7))),
        Date.from(now.plus(lifetime)),
        subject,
        pair.getPublic());
  }

  private Path sign(X509v3CertificateBuilder unsigned) throws Exception {
    return write(
        "CERTIFICATE",
        unsigned
            .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
            .getEncoded());
  }

  private Path write(String type, byte[] bytes) throws IOException {
    Path file = Files.createTempFile(folder, "tls", ".pem");
    try (PemWriter writer = new PemWriter(Files.newBufferedWriter(file))) {
      writer.writeObject(new PemObject(type, bytes));
    }
    return file;
  }

  private static KeyPair newKeys() throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(256);
    return generator.generateKeyPair();
  }
}
