version: 1
nodes:
  Left: {address: "2001:db8:ff::1"}
  Right: {address: "2001:db8:ff::2"}
links:
  - {ends: ["Left:1", "Right:1"], srlgs: [duct]}
  - {ends: ["Left:2", "Right:2"], srlgs: [duct]}
  - {ends: ["Left:3", "Right:3"]}
