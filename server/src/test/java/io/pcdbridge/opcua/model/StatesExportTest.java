package io.pcdbridge.opcua.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.pcdbridge.config.ConfigurationReader;
import io.pcdbridge.config.Drivers;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.xml.sax.InputSource;

class StatesExportTest {
  private final StringWriter xml = new StringWriter();

  @Test
  void statesAndAccessAreInTheNodeSet() throws XPathExpressionException {
    String configuration =
        """
        channels = [{ name = lan, protocol = sbus, link = "udp://192.0.2.10:5050"
          devices = [{ name = d, station = 1, tags = [
            { name = Mode, address = R 1, states { 0 = Off, 7 = "<Auto>" } }
            { name = Start, address = F 1, access = w, states { 0 = Idle, 1 = Go } } ] }] }]
        """;
    NodeSetWriter.write(
        new ConfigurationReader(Drivers.load()).parse(configuration, Path.of("")).plant(),
        List.of(),
        false,
        new PrintWriter(xml));

    assertThat(find("d.Mode", "//*[@ReferenceType='i=40']")).isEqualTo("i=11238");
    assertThat(find("@EnumValues.d.Mode", "//*[local-name()='EnumValueType'][*='7']/*[2]"))
        .isEqualTo("<Auto>");
    assertThat(find("@ValueAsText.d.Mode", "/@DataType")).isEqualTo("i=21");
    assertThat(find("d.Start", "/@AccessLevel")).isEqualTo("2");
    assertThat(find("@TrueState.d.Start", "//*[local-name()='LocalizedText']")).isEqualTo("Go");
  }

  private String find(String node, String path) throws XPathExpressionException {
    return XPathFactory.newDefaultInstance()
        .newXPath()
        .evaluate(
            "//*[@NodeId='ns=2;s=" + node + "']" + path,
            new InputSource(new StringReader(xml.toString())));
  }
}
