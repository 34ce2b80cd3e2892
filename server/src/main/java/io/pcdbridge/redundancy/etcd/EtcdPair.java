package io.pcdbridge.redundancy.etcd;

import io.pcdbridge.core.time.Loop;
import io.pcdbridge.core.time.PreciseLoop;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.redundancy.PlantControl;
import io.pcdbridge.redundancy.ServerIdentity;
import io.pcdbridge.redundancy.TagDigest;
import io.pcdbridge.redundancy.lease.LeaseKeeper;
import io.pcdbridge.settings.RedundancySettings;
import java.security.SecureRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A lease keeper with its thread and its etcd client. */
public final class EtcdPair implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EtcdPair.class);
  private static final long LONGEST_STOP_SECONDS = 20;

  private final PreciseLoop loop;
  private final EtcdClient client;
  private final LeaseKeeper keeper;

  private EtcdPair(RedundancySettings settings, PreciseLoop loop) {
    this.loop = loop;
    client = new EtcdClient(settings, loop);
    keeper = new LeaseKeeper(settings, client, loop, new SecureRandom());
  }

  /** It is a standby, and asks nothing of etcd until it is started. */
  public static EtcdPair open(RedundancySettings settings) {
    PreciseLoop loop = PreciseLoop.start("lease");
    try {
      return new EtcdPair(settings, loop);
    } catch (RuntimeException e) {
      loop.close();
      throw e;
    }
  }

  public Pair pair() {
    return keeper;
  }

  /** Runs until this is closed. Its tasks must be short, since they delay renewals. */
  public Loop loop() {
    return loop;
  }

  /** Call it once, when the server is ready to take over. It does not wait for etcd. */
  public void start(PlantControl control, ServerIdentity identity, Plant plant) {
    String digest = TagDigest.of(plant);
    client.watchMembers();
    keeper.start(control, identity, digest);
  }

  /** Tells the partner of the tags after a reload. */
  public void apply(Plant plant) {
    keeper.tagsChanged(TagDigest.of(plant));
  }

  /** Returns once the lease is released. Call it while the engine still runs. */
  @Override
  public void close() {
    try {
      keeper.stop().get(LONGEST_STOP_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      LOG.warn("the lease was not released in time, so the partner waits until it has run down");
    } finally {
      loop.close();
      client.close();
    }
  }
}
