package io.pcdbridge.web;

import io.pcdbridge.access.Accounts;
import io.pcdbridge.access.ClientSession;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.settings.ReloadState;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * The rest of the server, as the web side sees it. All of it follows a reload.
 *
 * @param endpoint where an OPC UA client on this machine connects
 * @param ownNames the names under which this machine is known
 */
public record WebSources(
    LivePlant plant,
    Accounts accounts,
    Supplier<List<ClientSession>> clients,
    Supplier<ReloadState> reload,
    String endpoint,
    List<String> ownNames) {

  /** The version in the jar's manifest. */
  static String version() {
    return Objects.requireNonNullElse(
        WebSources.class.getPackage().getImplementationVersion(), "dev");
  }
}
