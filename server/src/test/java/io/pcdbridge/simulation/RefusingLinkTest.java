package io.pcdbridge.simulation;

import static io.pcdbridge.scan.PlantEvent.Kind.BACKUP_LINK_DOWN;
import static io.pcdbridge.scan.PlantEvent.Kind.ON_BACKUP_LINK;
import static io.pcdbridge.scan.PlantEvent.Kind.ON_FIRST_LINK;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.link.Link;
import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.PlantEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One of two links replies, but with refusals, as a gateway may that has lost its line. */
class RefusingLinkTest {
  private static final UnaryOperator<byte[]> SOUND = request -> request;

  @RegisterExtension final EngineLog log = new EngineLog();
  private final List<PlantEvent.Kind> events = new ArrayList<>();
  private VirtualPlant plant;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 5, 6})
  void aFirstLinkThatRefusesWhatTheBackupServesIsNotSound(int exception) {
    var value = watched("failback-after = 1s");
    plant.link.unplug(true);
    plant.until(() -> status().inUse());

    refuseAll(plant.link, exception);
    plant.link.unplug(false);
    plant.run(120_000);

    assertThat(events).containsExactly(ON_BACKUP_LINK);
    assertThat(value.wasAlwaysGood()).isTrue();
    assertThat(status().unusedFault()).contains("exception " + exception);
  }

  @Test
  void aStationThatIsBusyAtEveryOtherTestDoesNotKeepTheChannelOver() {
    watched("failback-after = 10s");
    plant.link.unplug(true);
    plant.until(() -> status().inUse());
    refuseAll(plant.link, 6);
    UnaryOperator<byte[]> busy = plant.link.onRequest;
    var tests = new AtomicInteger();
    plant.link.onRequest = test -> (tests.incrementAndGet() % 2 == 0 ? busy : SOUND).apply(test);

    plant.link.unplug(false);

    assertThat(plant.until(() -> !status().inUse())).isLessThan(20_000);
  }

  @Test
  void anUnusedBackupThatRefusesAllIsReported() {
    watched("backup-test = 5s");

    refuseAll(plant.backup, 6);
    plant.run(60_000);

    assertThat(events).containsExactly(BACKUP_LINK_DOWN);
  }

  @Test
  void aStationThatRefusesAlikeOnBothLinksDoesNotKeepTheChannelOver() {
    watched("failback-after = 1s");
    plant.link.unplug(true);
    plant.until(() -> status().inUse());

    refuseAll(plant.link, 2);
    refuseAll(plant.backup, 2);
    plant.link.unplug(false);
    plant.run(60_000);

    assertThat(events).containsExactly(ON_BACKUP_LINK, ON_FIRST_LINK);
  }

  @Test
  void aDialUpBackupIsNotLeftForAFirstLinkThatRefusesAll() {
    Transport transport = Transport.MODBUS_RTU;
    plant = VirtualPlant.of(transport, transport.asBackup("modem { dial = 1 }"), 1);
    plant.read("a", 10);
    plant.backup.set(Link.State.IDLE, "");
    plant.link.unplug(true);
    plant.until(() -> status().inUse());

    refuseAll(plant.link, 6);
    plant.link.unplug(false);
    plant.run(300_000);
    assertThat(status().changes()).isEqualTo(1);

    plant.link.onRequest = SOUND;
    plant.until(() -> !status().inUse());
  }

  private void refuseAll(VirtualLink link, int exception) {
    link.onRequest =
        request -> {
          link.answerInstead(
              request, ModbusExceptions.replace(plant.transport, request, exception));
          return null;
        };
  }

  private VirtualPlant.Subscriber watched(String keys) {
    Transport transport = Transport.MODBUS_TCP;
    plant = VirtualPlant.of(transport, transport.asBackup("") + "timeout = 200ms\n" + keys, 1);
    plant.engine.onEvent(
        event -> {
          if (event.kind().concernsChannel()) {
            events.add(event.kind());
          }
        });
    var value = plant.subscribe("a", 10, 1000);
    plant.run(1500);
    return value;
  }

  private BackupStatus status() {
    return plant.channel().status().backup().orElseThrow();
  }
}
