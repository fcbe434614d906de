package dev.segue.controller.core;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.SwitchContext;
import java.util.ArrayList;
import java.util.List;

/** What the controller does for each switch. Features are called in this order. */
final class Features {
  private Features() {}

  static List<Feature> of(SwitchContext context) {
    List<Feature> all = new ArrayList<>();

    return all;
  }
}
