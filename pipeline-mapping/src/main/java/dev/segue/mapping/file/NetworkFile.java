package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.Validator;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Position;
import dev.segue.mapping.yaml.Problem;
import dev.segue.mapping.yaml.YamlDocument;
import java.nio.file.Path;
import java.util.Optional;

/** A network file that has been read and found valid. docs/network-file.md describes the format. */
public final class NetworkFile {
  /** The newest format. A file of any version up to this one keeps its meaning. */
  public static final int VERSION = 1;

  private final Network network;
  private final ImmutableList<Problem> warnings;
  private final ImmutableMap<Place, Position> positions;

  private final ImmutableSet<Port> firstEnds;

  private NetworkFile(YamlDocument document) throws InvalidFileException {
    NetworkReader.Result read = NetworkReader.read(document);
    Optional<Network> valid = Validator.validate(read.draft(), read.source());
    document.throwIfErrors();
    network = valid.orElseThrow();
    warnings = document.warnings();
    positions = read.positions();
    firstEnds = read.firstEnds();
  }

  /** Throws with every error in the file. */
  public static NetworkFile read(Path file) throws InvalidFileException {
    return new NetworkFile(YamlDocument.read(file));
  }

  /** As {@link #read}. {@code file} is what problems show, and what paths are relative to. */
  public static NetworkFile parse(String file, String text) throws InvalidFileException {
    return new NetworkFile(YamlDocument.parse(file, text));
  }

  /** As {@link #read}, from a file's bytes. */
  public static NetworkFile parse(String file, byte[] bytes) throws InvalidFileException {
    return new NetworkFile(YamlDocument.parse(file, bytes));
  }

  public Network network() {
    return network;
  }

  /** What is legal but probably not meant, in the file's order. */
  public ImmutableList<Problem> warnings() {
    return warnings;
  }

  /** An error that a later step found with a node, such as a full table, at that node's line. */
  public Problem errorAt(String node, String message) {
    return positionOf(Place.of(Place.Kind.NODE, node)).orElseThrow().error(message);
  }

  /** A link's name with its ends in the file's order, which {@link Link#name} does not keep. */
  public String nameOf(Link link) {
    return firstEnds.contains(link.b()) ? link.b() + "-" + link.a() : link.name();
  }

  /** Where a node, host, service or policy is declared. Empty for any other place. */
  public Optional<Position> positionOf(Place place) {
    return Optional.ofNullable(positions.get(place));
  }
}
