package io.pcdbridge.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FramesSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          tcp        |                                    |                          | nothing says where a frame ends
          tcp        | frame-length = 4, stop-bytes = LF  |                          | keep one
          tcp        | stop-bytes = 256                   |                          | is no byte
          tcp        | stop-bytes = LF                    | starts-with = [1, 10]    | holds a stop byte
          tcp        | silence = 0                        |                          | at least 1ms
          tcp        | silence = 5ms, baud = 300          |                          | at least 67ms
          tcp        | frame-length = 4, echo = true      |                          | is for devices that are polled
          tcp        | frame-length = 4                   | sender = "192.0.2.1"     | remove `sender`
          tcp        | frame-length = 4, senders = "::1"  |                          | remove it
          tcp        | silence = 1s, receive-only = true, modem { dial = 1 } |       | `receive-only` forbids
          udp-listen | silence = 20ms                     |                          | a datagram ends its frame
          udp-listen | senders = plc.example.org          |                          | is no sender
          udp-listen | senders = "192.0.2.1"              | sender = "192.0.2.2"     | add it to `senders`
          udp-listen | stale-after = 0                    |                          | 10ms or more
          udp-listen |                                    | max-gap = 0              | max-gap
          udp-listen |              | starts-with = 1 }, { name = e, starts-with = [1, 2] | tell them apart
          udp-listen |              | sender = "192.0.2.1:5" }, { name = e, sender = "192.0.2.1" | tell them apart
          udp-listen | frame-length = 4 | tags = [{ name = t, address = byte 4 }]    | count from 0 to 3
          udp-listen | frame-length = 4 | tags = [{ name = t, address = byte 2, type = int32 }] | the last one is byte 3
          udp-listen |              | tags = [{ name = t, address = byte 1.8 }]      | no bit 8
          udp-listen |              | tags = [{ name = t, address = R 1 }]           | write byte 4
          udp-listen |              | tags = [{ name = t, address = text, type = int16 }] | is text
          udp-listen |              | tags = [{ name = t, address = byte 1, access = rw }] | cannot be written
          """)
  void eachMistakeGetsOneFault(String scheme, String channel, String device, String fault) {
    String hocon =
        "channels = [{ name = c, protocol = frames, link = \"%s://127.0.0.1:1\"\n%s\ndevices = [{ name = d\n%s }] }]"
            .formatted(scheme, Objects.toString(channel, ""), Objects.toString(device, ""));
    assertThat(Configurations.faults(hocon)).singleElement().asString().contains(fault);
  }

  @Test
  void polledProtocolNeitherListensNorKeepsSilent() {
    assertThat(Configurations.faults(Configurations.channel("receive-only = true")))
        .singleElement()
        .asString()
        .contains("cannot work without sending");
    assertThat(Configurations.faults(Configurations.channel("").replace("tcp:", "tcp-listen:")))
        .singleElement()
        .asString()
        .contains("cannot listen");
  }
}
