package dev.segue.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;

/** What a controller left in ZooKeeper. Its file has a znode's path and data on each line. */
final class SavedZnodes {
  private static final String SEPARATOR = " =";

  private SavedZnodes() {}

  /** An empty server on a free port of loopback. */
  static TestingServer startServer() throws Exception {
    Map<String, Object> loopback = Map.of("clientPortAddress", "127.0.0.1");
    return new TestingServer(
        new InstanceSpec(null, -1, -1, -1, true, -1, -1, -1, loopback, "127.0.0.1"), true);
  }

  static void save(TestingServer server, Path file) throws Exception {
    List<String> lines = new ArrayList<>();
    try (CuratorFramework client = connect(server)) {
      collect(client, "/segue", lines);
    }
    Files.write(file, lines);
  }

  static void install(Path file, TestingServer server) throws Exception {
    try (CuratorFramework client = connect(server)) {
      for (String line : Files.readAllLines(file)) {
        String[] pathAndData = line.split(SEPARATOR, 2);
        client.create().forPath(pathAndData[0], pathAndData[1].getBytes(UTF_8));
      }
    }
  }

  private static void collect(CuratorFramework client, String path, List<String> lines)
      throws Exception {
    byte[] data = client.getData().forPath(path);
    lines.add(path + SEPARATOR + (data == null ? "" : new String(data, UTF_8)));
    for (String child : client.getChildren().forPath(path).stream().sorted().toList()) {
      collect(client, path + "/" + child, lines);
    }
  }

  private static CuratorFramework connect(TestingServer server) {
    CuratorFramework client =
        CuratorFrameworkFactory.builder()
            .connectString(server.getConnectString())
            .ensembleTracker(false)
            .retryPolicy(new RetryOneTime(100))
            .build();
    client.start();
    return client;
  }
}
