package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.Ip6Address;

/** What a forwarder does with a packet while its service is unreachable. */
public sealed interface Protection {
  /** A method that hands the packet to another proxy SID. */
  sealed interface Backup extends Protection {
    /** A backup proxy SID of this network: see {@link Network#sidsAt}. */
    Ip6Address sid();

    /** The segments of the detour, without {@link #sid}. Empty for best effort. */
    ImmutableList<Ip6Address> via();
  }

  /** The same service, through another forwarder. */
  record BackupSff(Ip6Address sid, ImmutableList<Ip6Address> via) implements Backup {}

  /** Another service. */
  record BackupSf(Ip6Address sid, ImmutableList<Ip6Address> via) implements Backup {}

  /** An ordinary End. */
  record Bypass() implements Protection {}
}
