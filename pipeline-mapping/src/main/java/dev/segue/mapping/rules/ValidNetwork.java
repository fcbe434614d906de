package dev.segue.mapping.rules;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Network;

/**
 * A network that has passed the rules.
 *
 * @param warnings what is legal but probably not meant
 */
public record ValidNetwork(Network network, ImmutableList<Finding> warnings) {}
