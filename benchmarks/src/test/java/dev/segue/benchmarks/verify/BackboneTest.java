package dev.segue.benchmarks.verify;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.file.NetworkFile;
import org.junit.jupiter.api.Test;

class BackboneTest {
  @Test
  void fullSizeIsOneValidNetworkWithAllItsParts() throws Exception {
    NetworkFile file = NetworkFile.parse("backbone", new Backbone(197, 245).yaml(300));

    // A topology in pieces would draw a warning.
    assertThat(file.warnings()).isEmpty();
    assertThat(file.network().nodes()).hasSize(197);
    assertThat(file.network().links()).hasSize(245);
    assertThat(file.network().hosts()).hasSize(197);
    assertThat(file.network().policies()).hasSize(300);
  }
}
