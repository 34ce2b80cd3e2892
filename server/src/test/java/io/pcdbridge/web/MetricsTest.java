package io.pcdbridge.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.opcua.Monitor;
import io.pcdbridge.settings.ReloadState;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class MetricsTest {
  private static final String PLANT =
      """
      channels = [{ name = "a\\"b\\\\ü", protocol = modbus, link = "tcp://127.0.0.1:502", devices = [
        { name = %s, station = 1, tags = [{ name = Voltage, address = input 0 }] } ] }]
      """;

  @Test
  void showsChannelsAndDevicesUntilTheyAreRemoved() {
    try (var site = new WebFixture(PLANT.formatted("meter"))) {
      Monitor.eventually().until(() -> site.device("meter").status().online());
      assertThat(site.get("/metrics").body())
          .contains(
              "pcdbridge_channel_up{channel=\"a\\\"b\\\\ü\"} 1.0\n",
              "pcdbridge_device_online{channel=\"a\\\"b\\\\ü\",device=\"meter\"} 1.0\n",
              "# TYPE pcdbridge_device_timeouts_total counter\n",
              "pcdbridge_config_last_reload_successful 1.0\n",
              "pcdbridge_config_last_reload_success_timestamp_seconds 1000.0\n",
              "jvm_memory_used_bytes{",
              "process_start_time_seconds ")
          .containsPattern("pcdbridge_device_requests_total\\{.*} [1-9]")
          .doesNotContain("Voltage");

      site.reload(PLANT.formatted("other"));
      site.reload.set(new ReloadState(Instant.now(), "plant.conf:3: wrong", List.of("web")));
      assertThat(site.get("/metrics").body())
          .contains(
              "device=\"other\"",
              "pcdbridge_config_last_reload_successful 0.0\n",
              "pcdbridge_config_restart_needed 1.0\n")
          .doesNotContain("device=\"meter\"");
    }
  }
}
