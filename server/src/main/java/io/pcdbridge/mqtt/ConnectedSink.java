package io.pcdbridge.mqtt;

import io.pcdbridge.plant.TagPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Gives changes to a format for as long as one connection is ready. */
final class ConnectedSink implements ChangeSink {
  private final BrokerConnection connection;
  private final PayloadFormat format;
  private final PublishedTags tags;

  /** The tags whose present value is still to be sent. */
  private Set<TagPath> due = new LinkedHashSet<>();

  private boolean catchingUp;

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
      tags.all().forEach(entry -> due.add(entry.path()));
      catchingUp = true;
    }
  }

  @Override
  public CompletableFuture<Void> live(List<ValueChange> changes) {
    if (!due.isEmpty()) {
      changes.stream().filter(tags::isPresent).forEach(change -> due.remove(change.path()));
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

  /** Sends present values while there is room. */
  void sendDue() {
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
    if (catchingUp && due.isEmpty()) {
      catchingUp = false;
      format.upToDate();
    }
  }

  private boolean readable(TagPath path) {
    PublishedTags.Entry entry = tags.find(path);
    return entry != null && entry.tag().details().readable();
  }
}
