package io.pcdbridge.runtime.reload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pcdbridge.access.AuditLog;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.settings.ReloadOutcome.Result;
import io.pcdbridge.settings.ReloadState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** When a change waits, and what ends the waiting. */
class ConfirmedReloadTest implements Reloader.Target {
  private static final Requester ANNA = new Requester("anna", "shell");

  @TempDir Path directory;
  private final List<String> applied = new CopyOnWriteArrayList<>();
  private final List<String> audited = new CopyOnWriteArrayList<>();
  private volatile ReloadState state;
  private boolean failing;
  private Reloader reloader;

  @AfterEach
  void stop() {
    reloader.close();
  }

  @Override
  public List<String> apply(Configuration configuration) {
    if (failing) {
      throw new OutOfMemoryError("unable to create native thread");
    }
    applied.add(configuration.plant().devices().get(0).tags().get("Pump").address().toString());
    return List.of();
  }

  @Override
  public void report(ReloadState news) {
    state = news;
  }

  @Override
  public void audit(String user, String address, AuditLog.Event event) {
    audited.add(String.join(" ", user, event.action(), event.value(), event.result()));
  }

  @Test
  void aChangeWaitsAndKeepsItsVersionWhileTheFilesMeanTheSame() throws IOException {
    start("confirm", "R 1");
    saveAndRest("confirm", "R 2");
    String version = state.waiting().orElseThrow().version();
    saveAndRest("confirm", "R   2");
    assertThat(applied).isEmpty();

    assertThat(reloader.confirm(version, ANNA).result()).isEqualTo(Result.APPLIED);
    assertThat(reloader.confirm(version, ANNA).result()).isEqualTo(Result.UP_TO_DATE);
    assertThat(applied).containsExactly("R 2");
    assertThat(state.waiting()).isEmpty();
    assertThat(audited).first().isEqualTo("anna reload version " + version + ": changed pcd Good");
  }

  @Test
  void aVersionEndsWhenTheFilesAreChangedBrokenOrPutBack() throws IOException {
    start("confirm", "R 1");
    for (String next : List.of("R 3", "X 3", "R 1")) {
      save("confirm", "R 2");
      String version = reloader.readNow(ANNA).version();
      save("confirm", next);
      assertThat(reloader.confirm(version, ANNA).result()).isNotEqualTo(Result.APPLIED);
    }
    assertThat(applied).containsOnly("R 1");
    assertThat(state.waiting()).isEmpty();
  }

  @Test
  void noEditSlipsThroughBesideAChangeOfTheMode() throws IOException {
    start("auto", "R 1");
    saveAndRest("confirm", "R 2");
    assertThat(applied).isEmpty();
    saveAndRest("confirm", "R 1");
    assertThat(applied).hasSize(1);
    saveAndRest("auto", "R 1");
    assertThat(state.waiting().orElseThrow().differences().settings())
        .containsExactly("server.reload");
  }

  @Test
  void withoutConfirmationARequestAppliesAtOnce() throws IOException {
    start("auto", "R 1");
    save("auto", "R 2");
    assertThat(reloader.readNow(ANNA).result()).isEqualTo(Result.APPLIED);
    assertThat(reloader.readNow(ANNA).result()).isEqualTo(Result.UP_TO_DATE);
    assertThat(audited).containsExactly("anna reload changed pcd Good");
  }

  @Test
  void aChangeThatFailsGoesOnWaiting() throws IOException {
    start("confirm", "R 1");
    save("confirm", "R 2");
    String version = reloader.readNow(ANNA).version();
    failing = true;
    assertThat(reloader.confirm(version, ANNA).error()).contains("lacks the threads");
    failing = false;
    rest();
    assertThat(applied).isEmpty();
    assertThat(reloader.confirm(version, ANNA).result()).isEqualTo(Result.APPLIED);
  }

  @Test
  void aStartNamesWhatDiffersFromTheLastRunWhateverWasWaiting() throws IOException {
    run("confirm", "R 1");
    saveAndRest("confirm", "R 2");
    run("confirm", "R 1");
    assertThat(audited).isEmpty();

    saveAndRest("confirm", "R 2");
    run("confirm", "R 3");
    run("confirm", "R 3");
    run("auto", "R 4");
    run("auto", "R 5");
    assertThat(audited)
        .satisfiesExactly(
            line -> assertThat(line).contains("start not confirmed", "from R 1 to R 3"),
            line -> assertThat(line).contains("pcd.Pump: address from R 3 to R 4"));
    assertThat(lastRun()).doesNotExist();
  }

  @Test
  void aConfirmedChangeIsRememberedAndAnUnchangedRecordIsNotWrittenAgain() throws IOException {
    run("confirm", "R 1");
    save("confirm", "R 2");
    reloader.confirm(reloader.readNow(ANNA).version(), ANNA);
    FileTime old = FileTime.fromMillis(0);
    Files.setLastModifiedTime(lastRun(), old);
    run("confirm", "R 2");
    assertThat(audited).noneMatch(line -> line.contains("not confirmed"));
    assertThat(Files.getLastModifiedTime(lastRun())).isEqualTo(old);
  }

  @Test
  void aDamagedRecordIsReplaced() throws IOException {
    run("confirm", "R 1");
    for (String damaged : List.of("", "{", "{}", "{writableTags:{a:null}}")) {
      Files.writeString(lastRun(), damaged);
      run("confirm", "R 1");
      assertThat(lastRun()).content().contains("R 1");
    }
  }

  @Test
  void aRequestThatNobodyTookIsWithdrawn() throws IOException {
    start("confirm", "R 1");
    Path data = directory.resolve("data");
    try (var stuck = new ReloadRequests(file(), read(), this)) {
      stuck.serve(reloader);
      var client = new ReloadClient(data, file(), "anna", Duration.ZERO);
      assertThatThrownBy(() -> client.confirm("any")).hasMessageContaining("nothing was applied");
      stuck.serve(reloader);
    }
    assertThat(audited).isEmpty();
  }

  private void start(String mode, String address) throws IOException {
    save(mode, address);
    reloader =
        Reloader.takingRequests(file(), read(), Instant.now().plusSeconds(1), this::read, this);
  }

  private void run(String mode, String address) throws IOException {
    if (reloader != null) {
      reloader.close();
    }
    start(mode, address);
    reloader.start();
  }

  private Path lastRun() {
    return ReloadRequest.folder(directory.resolve("data"), file()).path().resolve("last-run.json");
  }

  private void saveAndRest(String mode, String address) throws IOException {
    save(mode, address);
    rest();
  }

  private void rest() {
    for (int i = 0; i < 10; i++) {
      reloader.look();
    }
  }

  private void save(String mode, String address) throws IOException {
    String hocon =
        """
        server { data-dir = data, reload = %s }
        channels = [{ name = lan, protocol = sbus, link = "udp://192.0.2.1:5050", devices = [
          { name = pcd, station = 1, tags = [{ name = Pump, address = %s, access = rw }] }] }]
        """;
    Files.move(
        Files.writeString(directory.resolve("saved"), hocon.formatted(mode, address)),
        file(),
        StandardCopyOption.REPLACE_EXISTING);
  }

  private Path file() {
    return directory.resolve("plant.conf");
  }

  private Configuration read() {
    return new ConfigurationReader(Drivers.load()).read(file());
  }
}
