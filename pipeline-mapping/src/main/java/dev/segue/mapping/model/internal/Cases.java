package dev.segue.mapping.model.internal;

import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Steering;
import java.util.function.Function;

/**
 * Exhaustive matches over the model's sealed types, which Java 17 cannot switch on. Each takes one
 * function for each subtype, in the order of their declaration. A new subtype adds a parameter, so
 * the compiler finds every caller. {@code SealedTypesTest} fails until that parameter is added.
 */
public final class Cases {
  private Cases() {}

  public static <R> R match(
      Behavior behavior,
      Function<Behavior.End, R> end,
      Function<Behavior.EndX, R> endX,
      Function<Behavior.EndT, R> endT,
      Function<Behavior.EndDt, R> endDt,
      Function<Behavior.EndDx, R> endDx,
      Function<Behavior.Binding, R> binding,
      Function<Proxy, R> proxy) {
    if (behavior instanceof Behavior.End it) {
      return end.apply(it);
    } else if (behavior instanceof Behavior.EndX it) {
      return endX.apply(it);
    } else if (behavior instanceof Behavior.EndT it) {
      return endT.apply(it);
    } else if (behavior instanceof Behavior.EndDt it) {
      return endDt.apply(it);
    } else if (behavior instanceof Behavior.EndDx it) {
      return endDx.apply(it);
    } else if (behavior instanceof Behavior.Binding it) {
      return binding.apply(it);
    }
    return proxy.apply((Proxy) behavior);
  }

  public static <R> R match(
      Label.Action action,
      Function<Label.Adjacency, R> adjacency,
      Function<Label.ToNode, R> toNode,
      Function<Label.Binding, R> binding,
      Function<Label.ToVrf, R> toVrf) {
    if (action instanceof Label.Adjacency it) {
      return adjacency.apply(it);
    } else if (action instanceof Label.ToNode it) {
      return toNode.apply(it);
    } else if (action instanceof Label.Binding it) {
      return binding.apply(it);
    }
    return toVrf.apply((Label.ToVrf) action);
  }

  public static <R> R match(
      Segment segment, Function<Segment.Srv6, R> srv6, Function<Segment.Mpls, R> mpls) {
    if (segment instanceof Segment.Srv6 it) {
      return srv6.apply(it);
    }
    return mpls.apply((Segment.Mpls) segment);
  }

  public static <R> R match(
      Steering rule, Function<Steering.ByPrefix, R> byPrefix, Function<Steering.ByPort, R> byPort) {
    if (rule instanceof Steering.ByPrefix it) {
      return byPrefix.apply(it);
    }
    return byPort.apply((Steering.ByPort) rule);
  }

  public static <R> R match(
      Peer peer,
      Function<Peer.OfLink, R> link,
      Function<Peer.OfHost, R> host,
      Function<Peer.OfService, R> service) {
    if (peer instanceof Peer.OfLink it) {
      return link.apply(it);
    } else if (peer instanceof Peer.OfHost it) {
      return host.apply(it);
    }
    return service.apply((Peer.OfService) peer);
  }

  public static <R> R match(
      Protection method,
      Function<Protection.BackupSff, R> backupSff,
      Function<Protection.BackupSf, R> backupSf,
      Function<Protection.Bypass, R> bypass) {
    if (method instanceof Protection.BackupSff it) {
      return backupSff.apply(it);
    } else if (method instanceof Protection.BackupSf it) {
      return backupSf.apply(it);
    }
    return bypass.apply((Protection.Bypass) method);
  }

  public static <R> R match(
      ProbePath path,
      Function<ProbePath.Srv6, R> srv6,
      Function<ProbePath.Mpls, R> mpls,
      Function<ProbePath.None, R> none) {
    if (path instanceof ProbePath.Srv6 it) {
      return srv6.apply(it);
    } else if (path instanceof ProbePath.Mpls it) {
      return mpls.apply(it);
    }
    return none.apply((ProbePath.None) path);
  }
}
