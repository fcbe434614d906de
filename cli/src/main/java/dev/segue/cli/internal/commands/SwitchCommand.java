package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.google.common.net.InetAddresses;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.HostPortParser;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.refswitch.linux.LinuxPorts;
import dev.segue.refswitch.pipeline.SeguePipeline;
import dev.segue.refswitch.server.ReferenceSwitch;
import dev.segue.refswitch.server.ServerTls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

@Help(
    name = "switch",
    summary = "Run one reference switch on Linux interfaces, for any P4Runtime client",
    details =
        "It starts with no pipeline, prints where it listens, and runs until it is stopped. Ports"
            + " on interfaces need root or CAP_NET_RAW.",
    examples = {
      "sudo segue switch -i 1@veth1 -i 2@veth2 --listen 127.0.0.1:50001",
      "segue switch --tls-cert switch.pem --tls-key switch.key --tls-client-ca ca.pem"
    })
final class SwitchCommand implements Command {
  private static final int P4RUNTIME_PORT = 9559;
  private static final Pattern INTERFACE = Pattern.compile("([0-9]{1,9})@(.+)");

  @Parameter(
      names = {"--interface", "-i"},
      placeholder = "PORT@NAME",
      description = "Attach an interface as a port; repeat for each")
  private List<String> interfaces = new ArrayList<>();

  @Parameter(
      names = "--listen",
      placeholder = "HOST:PORT",
      description = "Where to serve P4Runtime (127.0.0.1:9559); port 0 picks a free one")
  private String listen = "127.0.0.1:" + P4RUNTIME_PORT;

  @Parameter(names = "--device-id", placeholder = "N", description = "The P4Runtime device id (1)")
  private long deviceId = 1;

  @Parameter(
      names = "--tls-cert",
      placeholder = "FILE",
      description = "Serve TLS with this PEM certificate chain")
  private @Nullable Path certificate;

  @Parameter(
      names = "--tls-key",
      placeholder = "FILE",
      description = "The certificate's key: PEM, PKCS #8, not encrypted")
  private @Nullable Path key;

  @Parameter(
      names = "--tls-client-ca",
      placeholder = "FILE",
      description = "Admit only clients with a certificate signed by one of these")
  private @Nullable Path clientCa;

  @Parameter(
      names = "--any-program",
      description = "Take any P4Info; with another program's, keep entries and forward nothing")
  private boolean anyProgram;

  @Parameter(
      names = "--trace",
      description = "Print the tables and entries that each packet meets (slow)")
  private boolean trace;

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws IOException, InterruptedException {
    if (deviceId < 0) {
      throw CommandException.badInput("--device-id cannot be negative");
    }
    InetSocketAddress address = HostPortParser.parse("--listen", listen, P4RUNTIME_PORT);
    ServerTls tls = tls();
    ReferenceSwitch.Builder builder =
        ReferenceSwitch.builder().deviceId(deviceId).listen(address).tls(tls);
    if (anyProgram) {
      builder.acceptAnyProgram();
    }
    if (trace) {
      builder.traces(
          packet -> {
            terminal.out().println(packet);
            terminal.out().flush();
          });
    }
    try (LinuxPorts ports = LinuxPorts.open(ports());
        ReferenceSwitch running = start(builder.output(ports))) {
      if (clientCa == null && !address.getAddress().isLoopbackAddress()) {
        terminal
            .err()
            .println(
                "segue: warning: whoever reaches "
                    + listen
                    + " can program this switch; --tls-client-ca prevents that");
      }
      ports.receiveInto(running::inject);
      terminal
          .out()
          .println(
              "listening on "
                  + InetAddresses.toUriString(address.getAddress())
                  + ":"
                  + running.address().getPort());
      terminal.out().flush();
      new CountDownLatch(1).await();
    }
    return ExitCode.SUCCESS;
  }

  private ReferenceSwitch start(ReferenceSwitch.Builder builder) {
    try {
      return builder.start();
    } catch (IOException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      throw CommandException.badInput("cannot listen on " + listen + ": " + cause.getMessage());
    } catch (IllegalArgumentException e) {
      throw CommandException.badInput(String.valueOf(e.getMessage()));
    }
  }

  private @Nullable ServerTls tls() {
    if (certificate != null && key != null) {
      return new ServerTls(certificate, key, clientCa);
    }
    if (certificate != null || key != null || clientCa != null) {
      throw CommandException.badInput("TLS needs both --tls-cert and --tls-key");
    }
    return null;
  }

  private Map<Integer, String> ports() {
    Map<Integer, String> ports = new TreeMap<>();
    for (String word : interfaces) {
      Matcher parts = INTERFACE.matcher(word);
      if (!parts.matches()) {
        throw CommandException.badInput(
            "--interface takes PORT@NAME, such as 1@veth1, not '" + word + "'");
      }
      int port = Integer.parseInt(parts.group(1));
      if (port < 1 || port >= SeguePipeline.CPU_PORT) {
        throw CommandException.badInput(
            "--interface " + word + ": a port is from 1 to " + (SeguePipeline.CPU_PORT - 1));
      }
      if (ports.containsValue(parts.group(2)) || ports.put(port, parts.group(2)) != null) {
        throw CommandException.badInput(
            "--interface " + word + ": that port or interface is already given");
      }
    }
    return ports;
  }
}
