package dev.segue.mapping.rules;

import java.io.Serializable;

/** An error or a warning about one place in a network. */
public record Finding(Place place, String message) implements Serializable {
  @Override
  public String toString() {
    return place + ": " + message;
  }
}
