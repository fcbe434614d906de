package dev.segue.packets.wire;

import java.util.List;

/** Packets that Scapy built, so that this module is checked against another implementation. */
public final class ScapyPackets {
  private static final String A = "20010db800000000000000000000000a";
  private static final String B = "20010db800000000000000000000000b";
  private static final String SID = "fc000000000000000000000000000001";
  private static final String V4_ENDS = "c0000201 c6336402";
  private static final String CNP = "8100ffff 40001234 00000000" + "00".repeat(16);

  public static final Bytes UDP4 =
      Bytes.fromHex("4500001f 00004000 40114e97" + V4_ENDS + "03e80009 000b4b4d 616263");
  public static final Bytes SRH =
      Bytes.fromHex(
          "60000000 00332b40"
              + A
              + SID
              + "11040401 01000000"
              + B
              + SID
              + "03e80009 000bdbfd 616263");
  static final Bytes ECHO4 =
      Bytes.fromHex("4500001f 00004000 40014ea7" + V4_ENDS + "08003395 00070001 616263");
  public static final Bytes ECHO6 =
      Bytes.fromHex("60000000 000b3a40" + A + B + "80005fc8 00070001 616263");
  public static final Bytes TCP =
      Bytes.fromHex(
          "4500002c 00004000 40064e95"
              + V4_ENDS
              + "03e80050 00000005 00000006 60120064 a7380000 020405b4");
  static final Bytes SOLICITATION =
      Bytes.fromHex(
          "60000000 00203aff"
              + A
              + "ff0200000000000000000001ff00000b 87001c0c 00000000"
              + B
              + "0101020000000001");
  static final Bytes ADVERTISEMENT =
      Bytes.fromHex("60000000 00203aff" + B + A + "88000a57 e0000000" + B + "0201020000000001");
  static final Bytes CNP4 =
      Bytes.fromHex(
          "4500003c 00004000 40114e7a" + V4_ENDS + "03e812b7 00285977" + CNP + "bb2214f9");
  static final Bytes CNP6 =
      Bytes.fromHex("60000000 00281140" + A + B + "03e812b7 002862c0" + CNP + "82fbd487");

  /** Hop-by-Hop, a type 0 routing header, an atomic fragment, Destination Options and UDP. */
  public static final Bytes CHAIN =
      Bytes.fromHex(
          "60000000 003b0040"
              + A
              + B
              + "2b000104 00000000 2c020001 00000000"
              + SID
              + "3c000000 00000009 11000104 00000000 03e80009 000b0dc0 616263");

  public static final Bytes TAGGED_ARP_FRAME =
      Bytes.fromHex(
          "ffffffffffff 020000000001 81000005 0806 0001080006040001 020000000001 c0000201 000000000000 c6336402");

  public static final List<Bytes> IP_PACKETS =
      List.of(UDP4, SRH, ECHO4, ECHO6, TCP, SOLICITATION, ADVERTISEMENT, CNP4, CNP6, CHAIN);

  private ScapyPackets() {}
}
