package dev.segue.controller.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.api.BackgroundCallback;
import org.apache.curator.utils.ZKPaths;
import org.apache.zookeeper.KeeperException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the latest change of each fact until ZooKeeper has it. Any thread may add one. */
final class FactWriter {
  static final String FOLDER = "/facts";

  private static final Logger log = LoggerFactory.getLogger(FactWriter.class);

  private final CuratorFramework client;
  private final Duration timeout;

  // A fact to delete has no value.
  private final Map<List<String>, Optional<String>> unsent = new ConcurrentHashMap<>();

  FactWriter(CuratorFramework client, Duration timeout) {
    this.client = client;
    this.timeout = timeout;
  }

  void put(List<String> key, String value) {
    unsent.put(key, Optional.of(value));
  }

  void delete(List<String> key) {
    unsent.put(key, Optional.empty());
  }

  /** Writes the facts in parallel, but never two values of one key, which could be reordered. */
  void send() throws Exception {
    Map<List<String>, Optional<String>> batch = Map.copyOf(unsent);
    CountDownLatch answered = new CountDownLatch(batch.size());
    for (var fact : batch.entrySet()) {
      String path = ZKPaths.makePath(FOLDER, ZnodeNames.join(fact.getKey()));
      Optional<String> value = fact.getValue();
      BackgroundCallback done =
          (unused, result) -> {
            if (result.getResultCode() == KeeperException.Code.OK.intValue()) {
              unsent.remove(fact.getKey(), value);
            }
            answered.countDown();
          };
      if (value.isPresent()) {
        client
            .create()
            .orSetData()
            .creatingParentsIfNeeded()
            .inBackground(done)
            .forPath(path, value.get().getBytes(UTF_8));
      } else {
        client.delete().quietly().inBackground(done).forPath(path);
      }
    }
    if (!answered.await(timeout.toMillis(), TimeUnit.MILLISECONDS)) {
      log.debug("ZooKeeper has not acknowledged {} facts", answered.getCount());
    }
  }
}
