package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ObjectArrays;
import dev.segue.cli.internal.commands.SimulatedSandbox;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Reloader;
import dev.segue.controller.status.StatusServer;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;

/** A simulated network whose controller serves its status on a free port of loopback. */
final class ServedSimulation implements AutoCloseable {
  record Response(int status, String headers, String body) {}

  final Simulation simulation;
  final StatusServer server;

  ServedSimulation(Path file) throws Exception {
    Testbed testbed = Testbed.start(NetworkFile.read(file).network(), SwitchKind.REFERENCE);
    Controller controller =
        Controller.builder(testbed.network())
            .endpoints(testbed.endpoints())
            .linksKeepUp(testbed::keepsUp)
            .log(false)
            .start();
    simulation = new Simulation(testbed, controller);
    server = bind(null);
    server.serve(
        controller, new Reloader(controller, file)::reload, new SimulatedSandbox(simulation));
    simulation.awaitReady();
    await(() -> controller.awaitConverged(Duration.ofMillis(10)));
  }

  static Path example(String name) {
    return Run.ROOT.resolve("examples/" + name + ".yaml");
  }

  static StatusServer bind(String token) throws IOException {
    return StatusServer.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), token);
  }

  void await(Simulation.Condition condition) throws InterruptedException {
    assertThat(simulation.await(condition, Duration.ofSeconds(30))).isTrue();
  }

  Run segue(Object... words) {
    return Run.segue(ObjectArrays.concat(words, "--controller=" + server.uri().getAuthority()));
  }

  /** A request with exactly these headers, and the server's own Host unless they have one. */
  static Response http(StatusServer server, String line, String body, String... headers)
      throws IOException {
    StringBuilder request = new StringBuilder(line + " HTTP/1.1\r\nConnection: close\r\n");
    for (String header : headers) {
      request.append(header).append("\r\n");
    }
    if (request.indexOf("Host:") < 0) {
      request.append("Host: ").append(server.uri().getAuthority()).append("\r\n");
    }
    request.append("Content-Length: ").append(body.length()).append("\r\n\r\n").append(body);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.uri().getPort())) {
      socket.getOutputStream().write(request.toString().getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      return new Response(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
    }
  }

  @Override
  public void close() {
    server.close();
    simulation.close();
  }
}
