package io.pcdbridge.mqtt.sparkplug;

import com.google.protobuf.InvalidProtocolBufferException;
import io.pcdbridge.mqtt.BrokerConnection;
import io.pcdbridge.mqtt.OutgoingMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.tahu.protobuf.SparkplugBProto.Payload;

/** Keeps what an edge node sends. */
final class RecordedConnection implements BrokerConnection {
  final List<Sent> sent = new ArrayList<>();
  final List<String> filters = new ArrayList<>();
  final CompletableFuture<Void> subscription = new CompletableFuture<>();
  CompletableFuture<Void> confirmation = CompletableFuture.completedFuture(null);
  int largest = Integer.MAX_VALUE;
  String closedFor;
  private int taken;

  /** The title is the message's type, and its device if it has one. */
  record Sent(String title, Payload payload) {
    static Sent of(OutgoingMessage message) {
      String[] levels = message.topic().split("/");
      try {
        return new Sent(
            levels[2] + (levels.length > 4 ? " " + levels[4] : ""),
            Payload.parseFrom(message.payload()));
      } catch (InvalidProtocolBufferException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** What has been sent since the last call. */
  List<Sent> news() {
    List<Sent> news = List.copyOf(sent.subList(taken, sent.size()));
    taken = sent.size();
    return news;
  }

  List<String> newTitles() {
    return news().stream().map(Sent::title).toList();
  }

  @Override
  public void publish(OutgoingMessage message) {
    if (message.topic().length() + message.payload().length <= largest) {
      sent.add(Sent.of(message));
    }
  }

  @Override
  public boolean hasRoom() {
    return true;
  }

  @Override
  public CompletableFuture<Void> confirm() {
    return confirmation;
  }

  @Override
  public CompletableFuture<Void> subscribe(List<String> wanted, int qos) {
    filters.addAll(wanted);
    return subscription;
  }

  @Override
  public int largestMessage() {
    return largest;
  }

  @Override
  public void close(String reason) {
    throw new AssertionError("an edge node never withdraws its will");
  }

  @Override
  public void closeWithWill(String reason) {
    closedFor = reason;
  }

  @Override
  public boolean isMqtt5() {
    return true;
  }
}
