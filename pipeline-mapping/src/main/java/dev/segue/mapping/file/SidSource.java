package dev.segue.mapping.file;

import dev.segue.mapping.model.Sid;
import dev.segue.mapping.yaml.Mapping;

/** A SID with the mapping that it was read from, so that later checks can point at a key. */
record SidSource(Sid sid, Mapping map) {}
