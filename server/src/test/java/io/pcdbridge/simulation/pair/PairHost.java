package io.pcdbridge.simulation.pair;

/** One of the two computers: its networks, and the server that it starts again after each death. */
final class PairHost {
  PairServer server;

  private final PairRun run;
  private final String name;
  private long cutFromStationsUntil;
  private long firstLinkCutUntil;
  private long cutFromEtcdUntil;

  PairHost(PairRun run, String name) {
    this.run = run;
    this.name = name;
    server = new PairServer(run, this);
  }

  void startIfDead() {
    if (server.process.isDead()) {
      run.note(() -> name + " starts");
      server = new PairServer(run, this);
    }
  }

  void cutFromStations(long nanos) {
    cutFromStationsUntil = Math.max(cutFromStationsUntil, run.world.nanoTime() + nanos);
  }

  void cutFromEtcd(long nanos) {
    cutFromEtcdUntil = Math.max(cutFromEtcdUntil, run.world.nanoTime() + nanos);
  }

  void cutFirstLink(long nanos) {
    firstLinkCutUntil = Math.max(firstLinkCutUntil, run.world.nanoTime() + nanos);
  }

  /** For how much longer the stations are out of reach on this link. */
  long cutFor(boolean backupLink) {
    return Math.max(cutFromStationsUntil, backupLink ? 0 : firstLinkCutUntil)
        - run.world.nanoTime();
  }

  boolean isCutFromEtcd() {
    return run.world.nanoTime() < cutFromEtcdUntil;
  }

  @Override
  public String toString() {
    return name;
  }
}
