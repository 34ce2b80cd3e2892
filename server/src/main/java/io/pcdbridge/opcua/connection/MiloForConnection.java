package io.pcdbridge.opcua.connection;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.eclipse.milo.opcua.stack.core.NamespaceTable;
import org.eclipse.milo.opcua.stack.core.ServerTable;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingManager;
import org.eclipse.milo.opcua.stack.core.security.CertificateManager;
import org.eclipse.milo.opcua.stack.core.types.DataTypeManager;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.EndpointDescription;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** Milo as the transport of one connection sees it: requests and limits go by the connection. */
record MiloForConnection(ServerApplicationContext milo, ClientConnection connection)
    implements ServerApplicationContext, EncodingContext {
  @Override
  public CompletableFuture<UaResponseMessageType> handleServiceRequest(
      ServiceRequestContext context, UaRequestMessageType request) {
    return connection.handle(context, request);
  }

  @Override
  public Long getNextSecureChannelId() {
    Long id = milo.getNextSecureChannelId();
    connection.opened(id);
    return id;
  }

  @Override
  public EncodingLimits getEncodingLimits() {
    return connection.encodingLimits();
  }

  @Override
  public EncodingContext getEncodingContext() {
    return this;
  }

  @Override
  public List<EndpointDescription> getEndpointDescriptions() {
    return milo.getEndpointDescriptions();
  }

  @Override
  public CertificateManager getCertificateManager() {
    return milo.getCertificateManager();
  }

  @Override
  public Long getNextSecureChannelTokenId() {
    return milo.getNextSecureChannelTokenId();
  }

  @Override
  public DataTypeManager getDataTypeManager() {
    return milo.getEncodingContext().getDataTypeManager();
  }

  @Override
  public EncodingManager getEncodingManager() {
    return milo.getEncodingContext().getEncodingManager();
  }

  @Override
  public NamespaceTable getNamespaceTable() {
    return milo.getEncodingContext().getNamespaceTable();
  }

  @Override
  public ServerTable getServerTable() {
    return milo.getEncodingContext().getServerTable();
  }
}
