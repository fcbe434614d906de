package dev.segue.controller.cluster;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.segue.controller.core.Coordinator;
import java.math.BigInteger;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.recipes.cache.ChildData;
import org.apache.curator.framework.recipes.cache.CuratorCache;
import org.apache.curator.framework.recipes.cache.CuratorCacheListener;
import org.apache.curator.framework.state.ConnectionState;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.utils.ZKPaths;
import org.apache.zookeeper.AddWatchMode;
import org.apache.zookeeper.CreateMode;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.Watcher;
import org.apache.zookeeper.ZooKeeper;
import org.apache.zookeeper.client.ConnectStringParser;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Shares a network among controllers through ZooKeeper.
 *
 * <p>Each has an ephemeral znode under {@code members}, and all derive the same {@link Assignment}
 * from those and from the switches that each lists under {@code unreachable}. There is no lock on a
 * switch: its own arbitration is the lock, and {@link ElectionIds} make the latest claim win. So a
 * controller that loses ZooKeeper can safely go on serving its switches, until one of them says
 * that it has been replaced.
 */
public final class ZooKeeperCoordinator implements Coordinator {
  private static final Logger log = LoggerFactory.getLogger(ZooKeeperCoordinator.class);
  private static final String MEMBERS = "/members";
  private static final String UNREACHABLE = "/unreachable";
  private static final long RETRY_MILLIS = 500;

  private final String name = UUID.randomUUID().toString();
  private final String hosts;
  private final Duration sessionTimeout;
  private final CuratorFramework client;
  private final CuratorCache cache;
  private final ElectionIds electionIds;
  private final FactWriter facts;
  private final AtomicBoolean workScheduled = new AtomicBoolean();
  private final ScheduledExecutorService worker =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-cluster").build());
  private volatile @Nullable Set<String> offered;
  private volatile Set<String> ownUnreachable = Set.of();
  private volatile boolean connected;
  private volatile boolean versionChecked;

  // Used only on the worker's thread.
  private @Nullable String membership;
  private final Map<String, Set<String>> registered = new HashMap<>();

  // Guarded by this.
  private final Map<String, Set<String>> members = new HashMap<>();
  private final Map<String, Set<String>> unreachable = new HashMap<>();
  private @Nullable Listener listener;
  private boolean loaded;
  private String state = "";
  private String reason = "";

  /**
   * @param address {@code HOST:PORT,...}, then optionally the network's own folder, which is {@code
   *     /segue} by default
   * @param sessionTimeout how long a silent controller keeps its switches
   * @throws IllegalArgumentException if the address is malformed
   */
  public ZooKeeperCoordinator(String address, Duration sessionTimeout) {
    ConnectStringParser parts = new ConnectStringParser(address);
    checkArgument(!parts.getServerAddresses().isEmpty(), "it names no server");
    String folder = Objects.requireNonNullElse(parts.getChrootPath(), "/segue");
    hosts = address.contains("/") ? address.substring(0, address.indexOf('/')) : address;
    this.sessionTimeout = sessionTimeout;
    int millis = Ints.saturatedCast(sessionTimeout.toMillis());
    client =
        CuratorFrameworkFactory.builder()
            .connectString(hosts)
            .namespace(folder.substring(1))
            // Only the servers that were named are used, whatever addresses they advertise.
            .ensembleTracker(false)
            .sessionTimeoutMs(millis)
            .connectionTimeoutMs(millis)
            .defaultData(new byte[0])
            .retryPolicy(new RetryOneTime(100))
            .build();
    cache = CuratorCache.build(client, "/");
    electionIds = new ElectionIds(client);
    facts = new FactWriter(client, sessionTimeout);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The tasks catch their own failures.
  public synchronized void start(Listener listener) {
    this.listener = listener;
    client.getConnectionStateListenable().addListener((unused, next) -> connectionChanged(next));
    cache
        .listenable()
        .addListener(
            CuratorCacheListener.builder()
                .forCreatesAndChanges((before, after) -> written(after))
                .forDeletes(this::deleted)
                .forInitialized(this::loaded)
                .build());
    client.start();
    worker.scheduleWithFixedDelay(this::work, RETRY_MILLIS, RETRY_MILLIS, TimeUnit.MILLISECONDS);
    worker.schedule(this::reportIfNeverConnected, sessionTimeout.toMillis(), TimeUnit.MILLISECONDS);
  }

  @Override
  public void offer(Set<String> nodes) {
    offered = Set.copyOf(nodes);
    wake();
  }

  @Override
  public CompletableFuture<BigInteger> electionId(String node, BigInteger floor) {
    CompletableFuture<BigInteger> id = electionIds.request(floor);
    wake();
    return id;
  }

  @Override
  public void share(List<String> key, String value) {
    facts.put(key, value);
    wake();
  }

  @Override
  public void forget(List<String> key) {
    facts.delete(key);
    wake();
  }

  @Override
  public void cannotReach(Set<String> nodes) {
    ownUnreachable = Set.copyOf(nodes);
    wake();
  }

  /** Ending the session hands the switches over at once. */
  @Override
  public void close() {
    synchronized (this) {
      listener = null;
    }
    worker.shutdownNow();
    cache.close();
    client.close();
  }

  private synchronized void connectionChanged(ConnectionState next) {
    connected = next.isConnected();
    if (connected) {
      wake();
      assign();
    } else if (versionChecked) {
      enter("cut off", "ZooKeeper at " + hosts + " is out of reach; keeping the switches");
    }
  }

  private synchronized void reportIfNeverConnected() {
    if (!versionChecked && state.isEmpty()) {
      enter("waiting", "ZooKeeper at " + hosts + " does not answer");
    }
  }

  private synchronized void written(ChildData znode) {
    ZKPaths.PathAndNode path = ZKPaths.getPathAndNode(znode.getPath());
    String data = znode.getData() == null ? "" : new String(znode.getData(), UTF_8);
    if (path.getPath().equals(MEMBERS)) {
      members.put(path.getNode(), Set.copyOf(ZnodeNames.split(data)));
      assign();
    } else if (path.getPath().equals(UNREACHABLE)) {
      unreachable.put(path.getNode(), Set.copyOf(ZnodeNames.split(data)));
      assign();
    } else if (path.getPath().equals(FactWriter.FOLDER) && listener != null) {
      listener.heard(ZnodeNames.split(path.getNode()), data);
    }
  }

  private synchronized void deleted(ChildData znode) {
    ZKPaths.PathAndNode path = ZKPaths.getPathAndNode(znode.getPath());
    if (path.getPath().equals(MEMBERS) && members.remove(path.getNode()) != null) {
      assign();
    } else if (path.getPath().equals(UNREACHABLE) && unreachable.remove(path.getNode()) != null) {
      assign();
    } else if (path.getPath().equals(FactWriter.FOLDER) && listener != null) {
      listener.forgotten(ZnodeNames.split(path.getNode()));
    }
  }

  private synchronized void loaded() {
    loaded = true;
    assign();
  }

  /** Does nothing while this controller is not a member: it keeps its switches, and will rejoin. */
  private synchronized void assign() {
    Map<String, Set<String>> offers = byController(members);
    if (loaded && connected && listener != null && offers.containsKey(name)) {
      Map<String, List<String>> connecting =
          Assignment.connecting(offers, byController(unreachable));
      Set<String> mine = Maps.filterValues(connecting, all -> all.contains(name)).keySet();
      Set<String> lost =
          Sets.intersection(mine, byController(unreachable).getOrDefault(name, Set.of()));
      enter(
          "joined",
          String.format(
              Locale.ROOT,
              "controllers: %d; this one has %d of %d switches%s",
              offers.size(),
              mine.size() - lost.size(),
              connecting.size(),
              lost.isEmpty() ? "" : ", and cannot reach " + lost.size() + " more"));
      requireNonNull(listener).assigned(mine);
    }
  }

  /** A controller has two znodes until its lost session has expired. */
  private static Map<String, Set<String>> byController(Map<String, Set<String>> znodes) {
    Map<String, Set<String>> merged = new HashMap<>();
    znodes.forEach(
        (znode, nodes) ->
            merged.merge(Splitter.on('@').splitToList(znode).get(0), nodes, Sets::union));
    return merged;
  }

  private synchronized void enter(String nextState, String nextReason) {
    if (listener != null && !(nextState.equals(state) && nextReason.equals(reason))) {
      state = nextState;
      reason = nextReason;
      listener.changed(connected, state, reason);
    }
  }

  private void wake() {
    if (!workScheduled.getAndSet(true)) {
      try {
        worker.execute(this::work);
      } catch (RejectedExecutionException closed) {
        log.debug("The coordinator is closed", closed);
      }
    }
  }

  /** Does whatever is due. What fails stays due, and is tried again at the next call. */
  private void work() {
    workScheduled.set(false);
    try {
      if (connected) {
        checkVersion();
        register();
      }
      electionIds.serve(connected ? membership : null);
      if (connected) {
        facts.send();
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    } catch (KeeperException.NoAuthException e) {
      enter("refused", e.getMessage() + "; this controller may not write there");
    } catch (KeeperException.UnimplementedException e) {
      enter(
          "refused",
          "ZooKeeper at "
              + hosts
              + " is older than 3.6, and has no persistent watches; upgrade it");
    } catch (Exception e) {
      log.debug("A call to ZooKeeper failed", e);
      electionIds.serve(null);
    }
  }

  /**
   * The cache needs persistent watches. A server that lacks them answers with an error and
   * disconnects, which Curator reports as a lost connection, so they are tried here first.
   */
  private void checkVersion() throws Exception {
    if (versionChecked) {
      return;
    }
    ZooKeeper server = client.getZookeeperClient().getZooKeeper();
    String path = "/" + client.getNamespace();
    Watcher none = event -> {};
    server.addWatch(path, none, AddWatchMode.PERSISTENT);
    server.removeAllWatches(path, Watcher.WatcherType.Any, false);
    versionChecked = true;
  }

  private void register() throws Exception {
    Set<String> nodes = offered;
    long session = client.getZookeeperClient().getZooKeeper().getSessionId();
    if (nodes == null || session == 0) {
      return;
    }
    String znode = name + "@" + Long.toHexString(session);
    String path = ZKPaths.makePath(MEMBERS, znode);
    if (!path.equals(membership)) {
      registered.clear();
    }
    publish(ZKPaths.makePath(UNREACHABLE, znode), ownUnreachable);
    publish(path, nodes);
    if (membership == null) {
      cache.start();
    }
    membership = path;
  }

  private void publish(String path, Set<String> nodes) throws Exception {
    if (!nodes.equals(registered.get(path))) {
      client
          .create()
          .orSetData()
          .creatingParentsIfNeeded()
          .withMode(CreateMode.EPHEMERAL)
          .forPath(path, ZnodeNames.join(new TreeSet<>(nodes)).getBytes(UTF_8));
      registered.put(path, nodes);
    }
  }
}
