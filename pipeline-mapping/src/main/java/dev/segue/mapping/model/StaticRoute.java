package dev.segue.mapping.model;

import dev.segue.packets.address.IpPrefix;

/** A prefix behind a host, in that host's VRF. Other nodes reach it as they do the host. */
public record StaticRoute(IpPrefix prefix, Host via) {}
