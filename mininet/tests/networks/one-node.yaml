version: 1
nodes:
  Only: {address: "2001:db8:ff::1"}
hosts:
  H1: {port: "Only:1", addresses: [10.0.1.2/24]}
  H2: {port: "Only:2", addresses: [10.0.2.2/24]}
