package io.pcdbridge.web;

import io.pcdbridge.access.AccessControl;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.alarm.Alarms;
import io.pcdbridge.history.History;
import io.pcdbridge.history.HistoryStatus;
import io.pcdbridge.host.Brokers;
import io.pcdbridge.host.Problems;
import io.pcdbridge.redundancy.Pair;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.web.admin.AdminSources;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The rest of the server, as the web side sees it. All of it follows a reload.
 *
 * @param history the state of {@code recorded}
 * @param problems of the services, beside those of the history
 * @param endpoint where an OPC UA client on this machine connects
 * @param ownNames the names under which this machine is known
 */
public record WebSources(
    LivePlant plant,
    AccessControl access,
    Alarms alarms,
    History recorded,
    Supplier<List<ClientSession>> clients,
    Supplier<ReloadState> reload,
    Supplier<HistoryStatus> history,
    Problems problems,
    Brokers brokers,
    AdminSources admin,
    Pair pair,
    String endpoint,
    List<String> ownNames,
    Clock clock) {

  /** What is wrong that is no channel's or device's fault, a sentence each. */
  List<String> allProblems() {
    return Stream.concat(problems.all().stream(), history.get().problems().stream()).toList();
  }

  /** The version in the jar's manifest. */
  static String version() {
    return Objects.requireNonNullElse(
        WebSources.class.getPackage().getImplementationVersion(), "dev");
  }
}
