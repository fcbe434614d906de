package dev.segue.mapping.model;

/** What a tunnel carries. */
public enum Payload {
  IPV4(4),
  IPV6(41),
  ETHERNET(143);

  private final int protocol;

  Payload(int protocol) {
    this.protocol = protocol;
  }

  /** The Next Header value that announces it. */
  public int protocol() {
    return protocol;
  }
}
