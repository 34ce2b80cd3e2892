package io.pcdbridge.compatibility;

import static org.eclipse.milo.opcua.stack.core.types.builtin.unsigned.Unsigned.uint;

import java.io.InputStream;
import java.nio.file.Files;
import java.security.KeyPair;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.milo.opcua.sdk.client.OpcUaClient;
import org.eclipse.milo.opcua.sdk.client.identity.UsernameProvider;
import org.eclipse.milo.opcua.stack.core.AttributeId;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.builtin.DataValue;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.QualifiedName;
import org.eclipse.milo.opcua.stack.core.types.builtin.Variant;
import org.eclipse.milo.opcua.stack.core.types.enumerated.BrowseDirection;
import org.eclipse.milo.opcua.stack.core.types.enumerated.TimestampsToReturn;
import org.eclipse.milo.opcua.stack.core.types.structured.BrowseDescription;
import org.eclipse.milo.opcua.stack.core.types.structured.ReadValueId;
import org.eclipse.milo.opcua.stack.core.types.structured.ReferenceDescription;

/** What an OPC UA client sees, over an encrypted session as a user with a password. */
final class OpcUaView implements AutoCloseable {
  private static final String PASSWORD = "test-only";

  private final OpcUaClient client;

  OpcUaView(String endpoint, String certificateName) throws Exception {
    KeyStore store = KeyStore.getInstance("PKCS12");
    try (InputStream in =
        Files.newInputStream(Fixtures.ROOT.resolve("clients/" + certificateName + ".p12"))) {
      store.load(in, PASSWORD.toCharArray());
    }
    var certificate = (X509Certificate) store.getCertificate("client");
    var key = (PrivateKey) store.getKey("client", PASSWORD.toCharArray());
    String policy = SecurityPolicy.Basic256Sha256.getUri();
    client =
        OpcUaClient.create(
            endpoint,
            all ->
                all.stream().filter(one -> policy.equals(one.getSecurityPolicyUri())).findFirst(),
            transport ->
                transport.setConnectTimeout(uint(60_000)).setAcknowledgeTimeout(uint(60_000)),
            config ->
                config
                    .setApplicationUri("urn:pcdbridge:test-only")
                    .setKeyPair(new KeyPair(certificate.getPublicKey(), key))
                    .setCertificate(certificate)
                    .setCertificateChain(new X509Certificate[] {certificate})
                    .setIdentityProvider(new UsernameProvider("ada", PASSWORD))
                    .setRequestTimeout(uint(60_000)));
    try {
      client.connect();
    } catch (UaException e) {
      client.disconnect();
      throw e;
    }
  }

  byte[] serverCertificate() {
    return client.getConfig().getEndpoint().getServerCertificate().bytesOrEmpty();
  }

  /** Our namespaces, and each node in them that browsing finds. */
  List<String> nodes() throws UaException {
    List<String> lines = new ArrayList<>();
    String[] namespaces = client.readNamespaceTable().toArray();
    lines.add("ns=2 is " + namespaces[2]);
    lines.add("ns=3 is " + namespaces[3]);
    browse(NodeIds.ObjectsFolder, new HashSet<>(), lines);
    return lines;
  }

  /** Writes tags and reads their registers, which shows that types, order and scaling hold. */
  List<String> values() throws UaException {
    return List.of(
        write("boiler.Heating.Setpoint", 21.5, "boiler@R100"),
        write("boiler.Heating.Supply", 21.5f, "boiler@R101:uint32"),
        write("meter.Scaled", 21.5, "meter@holding0:uint16"),
        write("meter.Swapped", 21.7f, "meter@holding1:uint16[2]"),
        write("meter.Reversed", 21.7f, "meter@holding3:uint16[2]"),
        "boiler is described as "
            + client.getAddressSpace().getNode(new NodeId(2, "boiler")).getDescription().text());
  }

  @Override
  public void close() throws UaException {
    client.disconnect();
  }

  private void browse(NodeId parent, Set<NodeId> seen, List<String> lines) throws UaException {
    var children =
        new BrowseDescription(
            parent,
            BrowseDirection.Forward,
            NodeIds.HierarchicalReferences,
            true,
            uint(0),
            uint(63));
    for (ReferenceDescription child : client.browse(children).getReferences()) {
      NodeId id = child.getNodeId().toNodeId(client.getNamespaceTable()).orElseThrow();
      if (id.getNamespaceIndex().intValue() != 0 && seen.add(id)) {
        lines.add(
            "%s %s %s%s"
                .formatted(
                    id.toParseableString(),
                    child.getBrowseName().toParseableString(),
                    child.getNodeClass(),
                    read(id, AttributeId.DataType) instanceof NodeId type
                        ? " " + type.toParseableString()
                        : ""));
        browse(id, seen, lines);
      }
    }
  }

  private String write(String tag, Object value, String raw) throws UaException {
    client.writeValues(
        List.of(new NodeId(2, tag)), List.of(DataValue.valueOnly(new Variant(value))));
    Object[] cells = {read(new NodeId(2, raw), AttributeId.Value)};
    return tag + " = " + value + " gives " + raw + " = " + Arrays.deepToString(cells);
  }

  private Object read(NodeId node, AttributeId attribute) throws UaException {
    var id = new ReadValueId(node, attribute.uid(), null, QualifiedName.NULL_VALUE);
    return client.read(0, TimestampsToReturn.Neither, List.of(id)).getResults()[0].value().value();
  }
}
