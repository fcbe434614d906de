package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;

/** What a port is wired to. */
public sealed interface Peer {
  /** Another node's port. */
  record OfLink(Link link, Port port) implements Peer {}

  record OfHost(Host host) implements Peer {}

  /** The attachments that send or return on the port. Several differ by VLAN. */
  record OfService(ImmutableList<Attachment> attachments) implements Peer {}
}
