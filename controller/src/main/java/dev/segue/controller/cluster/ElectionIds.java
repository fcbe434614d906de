package dev.segue.controller.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.segue.controller.core.Coordinator;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.curator.framework.CuratorFramework;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * Hands out election ids from one counter. Raising it succeeds only while this controller is a
 * member, so one whose ZooKeeper session has expired cannot get a higher id than its successor.
 */
final class ElectionIds {
  private static final String COUNTER = "/election";

  private record Request(BigInteger floor, CompletableFuture<BigInteger> id) {}

  private final CuratorFramework client;
  private final List<Request> requests = new ArrayList<>();

  ElectionIds(CuratorFramework client) {
    this.client = client;
  }

  synchronized CompletableFuture<BigInteger> request(BigInteger floor) {
    Request request = new Request(floor, new CompletableFuture<>());
    requests.add(request);
    return request.id;
  }

  /**
   * Answers all waiting requests with one id, since each is for another switch. It blocks.
   *
   * @param membership this controller's znode, or null if it has none
   */
  void serve(@Nullable String membership) {
    List<Request> batch = take();
    if (batch.isEmpty()) {
      return;
    }
    try {
      if (membership == null) {
        throw new IllegalStateException("ZooKeeper is out of reach");
      }
      BigInteger floor =
          batch.stream().map(Request::floor).reduce(BigInteger.ZERO, BigInteger::max);
      BigInteger id = raise(membership, floor);
      batch.forEach(request -> request.id.complete(id));
    } catch (Exception e) {
      batch.forEach(request -> request.id.completeExceptionally(e));
    }
  }

  private synchronized List<Request> take() {
    List<Request> batch = List.copyOf(requests);
    requests.clear();
    return batch;
  }

  private BigInteger raise(String membership, BigInteger floor) throws Exception {
    while (true) {
      Stat stat = new Stat();
      try {
        if (client.checkExists().forPath(COUNTER) == null) {
          client.create().forPath(COUNTER, "0".getBytes(UTF_8));
        }
        byte[] last = client.getData().storingStatIn(stat).forPath(COUNTER);
        BigInteger id =
            Coordinator.electionIdAbove(floor.max(new BigInteger(new String(last, UTF_8))));
        client
            .transaction()
            .forOperations(
                client.transactionOp().check().forPath(membership),
                client
                    .transactionOp()
                    .setData()
                    .withVersion(stat.getVersion())
                    .forPath(COUNTER, id.toString().getBytes(UTF_8)));
        return id;
      } catch (KeeperException.BadVersionException | KeeperException.NodeExistsException e) {
        // Another controller came first, and the next id must be above its own.
      }
    }
  }
}
