package io.pcdbridge.web.login;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.NetUtil;
import io.pcdbridge.settings.WebSecurity.WritesWithoutTls;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClientPathTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          127.0.0.1 | false | -                 | -                         | LOOPBACK
          ::1       | false | -                 | -                         | LOOPBACK
          192.0.2.7 | false | -                 | -                         | ANYWHERE
          192.0.2.7 | true  | -                 | -                         | NOWHERE
          192.0.2.7 | false | X-Forwarded-Proto | https                     | ANYWHERE
          192.0.2.7 | false | X-Forwarded-For   | 127.0.0.1                 | ANYWHERE
          127.0.0.1 | false | X-Forwarded-For   | 127.0.0.1                 | ANYWHERE
          127.0.0.1 | false | Via               | 1.1 proxy                 | ANYWHERE
          127.0.0.1 | false | X-Forwarded-Proto | https                     | NOWHERE
          127.0.0.1 | false | X-Forwarded-Proto | https, http               | ANYWHERE
          127.0.0.1 | true  | X-Forwarded-Proto | http                      | ANYWHERE
          127.0.0.1 | false | Forwarded         | for=192.0.2.7;proto=https | NOWHERE
          127.0.0.1 | false | Forwarded         | proto=https, proto=http   | ANYWHERE
          """)
  void theStrictestRuleThatLetsAChangeThrough(
      String peer, boolean tls, String header, String value, WritesWithoutTls strictest) {
    var path =
        ClientPath.of(
            NetUtil.createInetAddressFromIpAddressString(peer),
            tls,
            name -> name.equals(header) ? value : "");
    assertThat(Stream.of(WritesWithoutTls.values()).filter(rule -> path.objection(rule).isEmpty()))
        .first()
        .isEqualTo(strictest);
  }
}
