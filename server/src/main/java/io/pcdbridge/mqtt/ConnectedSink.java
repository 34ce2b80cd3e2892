package io.pcdbridge.mqtt;

import io.pcdbridge.plant.TagPath;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Gives changes to a format for as long as one connection is ready. */
final class ConnectedSink implements ChangeSink {
  /** How long a tag's first value is awaited, before it is published as waiting for one. */
  private static final long FIRST_VALUE_NANOS = Duration.ofSeconds(10).toNanos();

  private final BrokerConnection connection;
  private final PayloadFormat format;
  private final PublishedTags tags;

  /** The tags whose present value is still to be sent. */
  private Set<TagPath> due = new LinkedHashSet<>();

  /** Those that had no value yet when live changes started, and have not been sent since. */
  private Set<TagPath> unread = new LinkedHashSet<>();

  private boolean catchingUp;
  private long liveSince;

  ConnectedSink(BrokerConnection connection, PayloadFormat format, PublishedTags tags) {
    this.connection = connection;
    this.format = format;
    this.tags = tags;
  }

  @Override
  public boolean hasRoom() {
    return connection.hasRoom();
  }

  @Override
  public void startLive() {
    if (!format.hasBirths()) {
      tags.all().forEach(entry -> (entry.isUnread() ? unread : due).add(entry.path()));
      liveSince = System.nanoTime();
      catchingUp = true;
    }
  }

  @Override
  public CompletableFuture<Void> live(List<ValueChange> changes) {
    if (!due.isEmpty() || !unread.isEmpty()) {
      for (ValueChange change : changes) {
        if (tags.isPresent(change)) {
          due.remove(change.path());
          unread.remove(change.path());
        }
      }
    }
    format.live(changes);
    return connection.confirm();
  }

  @Override
  public boolean accepts(ValueChange old) {
    return readable(old.path()) && format.accepts(old);
  }

  @Override
  public CompletableFuture<Void> historical(List<ValueChange> changes) {
    format.historical(changes);
    return connection.confirm();
  }

  @Override
  public void republish(Collection<TagPath> paths) {
    due.addAll(paths);
  }

  @Override
  public TagPath shared(TagPath path) {
    PublishedTags.Entry entry = tags.find(path);
    return entry == null ? path : entry.path();
  }

  /** Sends present values while there is room. */
  void sendDue(long now) {
    if (!unread.isEmpty() && (tags.unread() == 0 || now - liveSince > FIRST_VALUE_NANOS)) {
      due.addAll(unread);
      unread = new LinkedHashSet<>();
    }
    while (!due.isEmpty() && hasRoom()) {
      List<ValueChange> values = new ArrayList<>();
      for (Iterator<TagPath> paths = due.iterator();
          paths.hasNext() && values.size() < BrokerPublisher.BATCH; ) {
        PublishedTags.Entry entry = tags.find(paths.next());
        paths.remove();
        if (entry != null && entry.tag().details().readable()) {
          values.add(entry.present());
        }
      }
      if (!values.isEmpty()) {
        format.live(values);
      }
      if (due.isEmpty()) {
        // A set never gives back its table.
        due = new LinkedHashSet<>();
      }
    }
    if (catchingUp && due.isEmpty() && unread.isEmpty()) {
      catchingUp = false;
      format.upToDate();
    }
  }

  private boolean readable(TagPath path) {
    PublishedTags.Entry entry = tags.find(path);
    return entry != null && entry.tag().details().readable();
  }
}
