package io.pcdbridge.simulation;

import static io.pcdbridge.scan.PlantEvent.Kind.BACKUP_LINK_DOWN;
import static io.pcdbridge.scan.PlantEvent.Kind.BACKUP_LINK_UP;
import static io.pcdbridge.scan.PlantEvent.Kind.CHANNEL_DOWN;
import static io.pcdbridge.scan.PlantEvent.Kind.CHANNEL_UP;
import static io.pcdbridge.scan.PlantEvent.Kind.ON_BACKUP_LINK;
import static io.pcdbridge.scan.PlantEvent.Kind.ON_FIRST_LINK;
import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.core.driver.Span;
import io.pcdbridge.core.link.Link;
import io.pcdbridge.scan.BackupStatus;
import io.pcdbridge.scan.PlantEvent;
import io.pcdbridge.scan.Quality;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** When a channel goes from one link to the other, and what that costs. */
class BackupLinkTest {
  private static final UnaryOperator<byte[]> MUTE = request -> null;
  private static final UnaryOperator<byte[]> SOUND = request -> request;
  private static final int WRITE_REGISTER = 6;

  @RegisterExtension final EngineLog log = new EngineLog();
  private final List<PlantEvent.Kind> events = new ArrayList<>();
  private VirtualPlant plant;

  @ParameterizedTest
  @EnumSource
  void goesOverWhenAllStationsAreSilentAndBackAfterTheWait(Transport transport) {
    start(transport, "failback-after = 20s", 3, "");
    var value = plant.subscribe("b", 10, 1000);
    plant.run(2000);

    plant.link.onRequest = MUTE;
    plant.set("b", 10, 7);
    plant.until(() -> status().inUse());
    plant.until(() -> Integer.valueOf(7).equals(value.value()));
    assertThat(status().unusedFault()).startsWith("no station answers");

    value.samples.clear();
    plant.link.onRequest = SOUND;
    assertThat(plant.until(() -> !status().inUse())).isBetween(20_000L, 60_000L);
    assertThat(value.samples).isEmpty();
    assertThat(status()).isEqualTo(new BackupStatus(false, "", 2));
    assertThat(events).containsSubsequence(ON_BACKUP_LINK, ON_FIRST_LINK);
  }

  @Test
  void aLinkThatGoesDownCostsNoValueAndNoWrite() {
    var value = watched(Transport.MODBUS_RTU, "");

    plant.link.unplug(true);

    assertThat(plant.write("a", 11, 5)).isEqualTo(Quality.GOOD);
    plant.run(5000);
    assertThat(value.wasAlwaysGood()).isTrue();
    assertThat(events).containsExactly(ON_BACKUP_LINK);
    assertThat(log.lines())
        .containsExactly(
            "Channel line has gone over to its backup link serial:/dev/virtual1, since"
                + " serial:/dev/virtual has failed: unplugged");
  }

  @Test
  void aFirstLinkThatOpensButIsMuteIsNeverUsedAgain() {
    var value = watched(Transport.MODBUS_RTU, "failback-after = 1s");
    plant.link.onRequest = MUTE;
    plant.link.echo = true;
    plant.link.unplug(true);
    plant.until(() -> status().inUse());
    plant.link.unplug(false);

    for (int i = 0; i < 200; i++) {
      assertThat(plant.write("a", 11, i)).isEqualTo(Quality.GOOD);
      plant.run(700);
    }

    assertThat(value.wasAlwaysGood()).isTrue();
    assertThat(events).containsExactly(ON_BACKUP_LINK);
    assertThat(status().unusedFault()).contains("only the echo of the request came back");
    assertThat(plant.channel().status().counters().timeouts()).isZero();
  }

  @Test
  void aFirstLinkThatReachesOnlySomeStationsIsNotSound() {
    start(Transport.MODBUS_RTU, "failback-after = 1s", 3, "");
    plant.link.unplug(true);
    plant.until(() -> status().inUse());

    plant.link.onRequest = request -> request[0] == 3 ? null : request;
    plant.link.unplug(false);
    plant.run(120_000);

    assertThat(events).containsExactly(ON_BACKUP_LINK);
    assertThat(status().unusedFault()).contains("station 3");
  }

  @Test
  void aLinkThatOpensAgainButIsMuteShowsThatAtItsFirstTest() {
    watched(Transport.MODBUS_RTU, "");
    plant.link.unplug(true);
    plant.until(() -> status().inUse());
    plant.link.onRequest = MUTE;

    plant.link.unplug(false);

    assertThat(plant.until(() -> status().unusedFault().startsWith("no reply"))).isLessThan(2000);
  }

  @Test
  void oneDeadStationIsNoReasonToGoOverNorToStayOver() {
    start(Transport.MODBUS_RTU, "failback-after = 1s", 2, "");
    plant.subscribe("a", 10, 500);
    plant.silence("a");
    plant.run(120_000);
    assertThat(events).isEmpty();

    plant.link.unplug(true);
    plant.until(() -> status().inUse());
    plant.link.unplug(false);
    plant.run(30_000);

    assertThat(events).containsExactly(ON_BACKUP_LINK, ON_FIRST_LINK);
  }

  @Test
  void anOnlyStationThatIsSwitchedOffAndOnChangesNoLink() {
    var value = watched(Transport.MODBUS_TCP, "");
    for (int seconds = 5; seconds < 30; seconds++) {
      plant.silence("a");
      plant.run(seconds * 1000L);
      assertThat(status().unusedFault()).isEqualTo("no station answers on it either");
      plant.revive("a");
      plant.until(() -> value.quality() == Quality.GOOD);
      plant.run(1000);
    }

    assertThat(events).isEmpty();
    assertThat(status()).isEqualTo(new BackupStatus(false, "", 0));
  }

  @Test
  void whileBothAreDeadBothAreTried() {
    var value = watched(Transport.SBUS_DATA, "");
    plant.backup.onRequest = MUTE;
    plant.link.unplug(true);
    plant.run(300_000);
    assertThat(plant.channel().status().link()).isEqualTo(Link.State.DOWN);
    assertThat(plant.write("a", 11, 5)).isEqualTo(Quality.NO_COMMUNICATION);

    plant.backup.onRequest = SOUND;
    assertThat(plant.until(() -> value.quality() == Quality.GOOD)).isLessThan(12_000);
    plant.backup.onRequest = MUTE;
    plant.run(300_000);
    plant.link.unplug(false);
    assertThat(plant.until(() -> value.quality() == Quality.GOOD)).isLessThan(12_000);

    assertThat(events)
        .containsExactly(CHANNEL_DOWN, ON_BACKUP_LINK, CHANNEL_UP, ON_FIRST_LINK, BACKUP_LINK_DOWN);
  }

  @Test
  void anUnusedBackupThatIsDownOrMuteIsReportedOnce() {
    var value = watched(Transport.MODBUS_RTU, "");

    plant.backup.unplug(true);
    assertThat(status().unusedFault()).isEqualTo("unplugged");
    plant.backup.unplug(false);
    plant.until(() -> status().unusedFault().isEmpty());
    plant.backup.onRequest = MUTE;
    assertThat(plant.until(() -> !status().unusedFault().isEmpty())).isLessThan(330_000);
    plant.run(300_000);

    assertThat(events).containsExactly(BACKUP_LINK_DOWN, BACKUP_LINK_UP, BACKUP_LINK_DOWN);
    assertThat(value.wasAlwaysGood()).isTrue();
  }

  @Test
  void theTestOfALinkThatHasOpenedAgainLetsAWriteGoFirst() {
    watched(Transport.MODBUS_RTU, "");
    plant.backup.unplug(true);
    plant.run(60_000);
    plant.backup.onRequest = MUTE;
    plant.startWrite("a", plant.word("a", 12), 5);
    var write = plant.startWrite("a", plant.word("a", 11), 5);
    plant.run(1);

    plant.backup.unplug(false);

    assertThat(plant.until(write::isDone)).isLessThan(200);
  }

  @Test
  void withNeverNothingIsSentOnTheUnusedLink() {
    watched(Transport.MODBUS_RTU, "backup-test = never, failback-after = never");
    List<byte[]> onBackup = requests(plant.backup);
    plant.run(400_000);
    assertThat(onBackup).isEmpty();

    plant.link.unplug(true);
    plant.until(() -> status().inUse());
    List<byte[]> onFirst = requests(plant.link);
    plant.link.unplug(false);
    plant.run(400_000);

    assertThat(onFirst).isEmpty();
    assertThat(status()).isEqualTo(new BackupStatus(true, "", 1));
  }

  @Test
  void aLinkThatKeepsFailingAfterTheReturnHasToWaitLonger() {
    watched(Transport.MODBUS_TCP, "failback-after = 10s");
    List<Long> seconds = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      plant.link.unplug(true);
      plant.until(() -> status().inUse());
      plant.link.unplug(false);
      seconds.add(plant.until(() -> !status().inUse()) / 10_000 * 10);
    }

    assertThat(seconds).containsExactly(10L, 10L, 20L, 40L, 80L, 80L);
  }

  @Test
  void aLostWriteIsNotRepeatedOnTheOtherLinkEvenWithRepeatWrites() {
    start(Transport.MODBUS_RTU, "", 1, "repeat-writes = true");
    List<Span> written = plant.record("a", true);
    loseLinkAtWrite(false);

    assertThat(plant.write("a", 11, 5)).isEqualTo(Quality.TIMEOUT);

    plant.run(10_000);
    assertThat(status().inUse()).isTrue();
    assertThat(written).isEmpty();
  }

  @Test
  void aWriteWhoseAcknowledgementIsLostWithTheLinkIsReadBackOnTheOther() {
    start(Transport.MODBUS_RTU, "", 1, "");
    List<Span> written = plant.record("a", true);
    loseLinkAtWrite(true);

    assertThat(plant.write("a", 11, 5)).isEqualTo(Quality.GOOD);

    assertThat(written).hasSize(1);
  }

  @Test
  void theBackupsEchoConfirmsNoWriteAlthoughTheFirstLinkHasNone() {
    watched(Transport.MODBUS_RTU, "echo = never, backup-test = never");
    plant.backup.echo = true;
    plant.backup.onRequest = request -> request[1] == WRITE_REGISTER ? null : request;
    plant.link.unplug(true);

    assertThat(plant.write("a", 11, 5)).isEqualTo(Quality.TIMEOUT);
  }

  @Test
  void anOldCopyThatPassesForTheTestsReplyShiftsNoLaterReply() {
    start(Transport.MODBUS_RTU_OVER_TCP, "backup-test = never", 1, "");
    plant.set("a", 10, 1, 2);
    List<byte[]> copies = new ArrayList<>();
    plant.link.onWire = copies::add;
    plant.read("a", 10);
    plant.backup.overhear(copies.get(0));
    plant.run(1000);
    plant.backup.onReply = reply -> plant.backup.deliver(100_000_000, reply);
    plant.backup.onRequest =
        test -> {
          plant.backup.onRequest = SOUND;
          plant.backup.overhear(copies.get(0));
          return test;
        };

    plant.link.unplug(true);

    assertThat(plant.read("a", 11).value()).isEqualTo(2);
  }

  @Test
  void aDialUpBackupIsCalledOnlyOnceTheFirstLinkHasFailed() {
    Transport transport = Transport.SBUS_DATA;
    plant = VirtualPlant.of(transport, transport.asBackup("modem { dial = 1 }"), 1);
    plant.subscribe("a", 10, 1000);
    plant.run(100);
    plant.backup.set(Link.State.IDLE, "");
    plant.run(400_000);
    assertThat(plant.backup.wanted).isFalse();

    plant.link.unplug(true);
    plant.until(() -> plant.backup.wanted);
    plant.backup.set(Link.State.UP, "");
    assertThat(plant.read("a", 10).quality()).isEqualTo(Quality.GOOD);

    plant.link.unplug(false);
    plant.until(() -> !status().inUse());
    assertThat(plant.backup.wanted).isFalse();
  }

  @Test
  void aDeviceThatMustNotBeProbedGetsNoTestAndIsWrittenOnTheBackup() {
    start(Transport.MODBUS_TCP, "failback-after = 1s", 1, "probe-address = none");
    List<Span> read = plant.record("a", false);

    plant.link.unplug(true);
    assertThat(plant.write("a", 11, 5)).isEqualTo(Quality.GOOD);
    plant.link.unplug(false);
    plant.run(60_000);

    assertThat(read).isEmpty();
    assertThat(status()).isEqualTo(new BackupStatus(true, "", 1));
  }

  @Test
  void aChannelOutOfServiceOpensNeitherLinkAndAReloadClosesBoth() {
    watched(Transport.MODBUS_RTU, "");
    VirtualLink earlier = plant.backup;

    plant.reload(
        Transport.MODBUS_RTU.asBackup("") + "enabled = false", VirtualPlant.devices(1, ""));
    plant.run(60_000);

    assertThat(earlier.closed).isTrue();
    assertThat(plant.link.connections + plant.backup.connections).isZero();
  }

  private void loseLinkAtWrite(boolean arrives) {
    plant.link.onRequest =
        request -> {
          if (request[1] != WRITE_REGISTER) {
            return request;
          }
          plant.loop.execute(() -> plant.link.unplug(true));
          return arrives ? request : null;
        };
  }

  private static List<byte[]> requests(VirtualLink link) {
    List<byte[]> seen = new ArrayList<>();
    link.onRequest =
        request -> {
          seen.add(request);
          return request;
        };
    return seen;
  }

  private VirtualPlant.Subscriber watched(Transport transport, String keys) {
    start(transport, keys, 1, "");
    var value = plant.subscribe("a", 10, 1000);
    plant.run(1500);
    return value;
  }

  private void start(Transport transport, String keys, int devices, String deviceKeys) {
    String timeout = transport.hasGateway() ? "" : "timeout = 200ms\n";
    plant =
        new VirtualPlant(
            transport,
            transport.asBackup("") + timeout + keys,
            VirtualPlant.devices(devices, deviceKeys));
    plant.engine.onEvent(
        event -> {
          if (event.kind().concernsChannel()) {
            events.add(event.kind());
          }
        });
    plant.run(2000);
  }

  private BackupStatus status() {
    return plant.channel().status().backup().orElseThrow();
  }
}
