# Addresses that cannot be used, or that two things claim.
version: 1
nodes:
  A:
    address: 2001:db8:ff::a
    locator: fc00:0:a::/48
    sids:
      Wide: {sid: "fc00:0:a::1:0/112", behavior: End}
      Inside: {sid: "fc00:0:a::1:5", behavior: End}
      One: {sid: "fc00:0:a::2", behavior: End}
      Same: {sid: "fc00:0:a::2", behavior: End}
      Any: {sid: "fc00:0:c0::1", behavior: End}
      Kind: {sid: "fc00:0:c0::2", behavior: End}
      Own: {sid: "2001:db8:ff::b", behavior: End}
    routes:
      - {prefix: 10.9.0.0/16, via: Far}
      - {prefix: 10.0.1.0/24, via: H1}
      - {prefix: 10.8.0.0/16, via: 10.0.1.99}
      - {prefix: 10.7.0.1/16, via: H2}
  B:
    address: 2001:db8:ff::b
    locator: fc00:0:a:1::/64
    sids:
      Any: {sid: "fc00:0:c0::3", behavior: End}
      Kind: {sid: "fc00:0:c0::2", behavior: End.DT4}
hosts:
  H1: {port: "A:1", addresses: [10.0.1.2/24, 10.0.2.1/24, 10.0.3.0/24, 10.0.4.255/24, 10.0.5.5/32]}
  Far: {port: "B:1", addresses: [10.0.1.2/24, 10.0.6.2, "2001:db8:ff::a/64"]}
  Outsider: {port: "B:2", sids: {Service: "fc00:0:99::1"}}
