package dev.segue.mapping.model;

/**
 * The flavors of End, End.X and End.T (RFC 8986, 4.16; RFC 9800, 4.1).
 *
 * @param blockBits the length of the locator block, or 0 without NEXT-CSID
 * @param csidBits the length of the CSID, or 0 without NEXT-CSID
 */
public record Flavors(boolean psp, boolean usp, boolean usd, int blockBits, int csidBits) {
  public static final Flavors NONE = new Flavors(false, false, false, 0, 0);

  public boolean nextCsid() {
    return csidBits != 0;
  }
}
