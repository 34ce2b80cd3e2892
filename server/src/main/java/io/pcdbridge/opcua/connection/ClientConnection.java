package io.pcdbridge.opcua.connection;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.channel.socket.SocketChannel;
import io.pcdbridge.opcua.security.ClientAddress;
import io.pcdbridge.opcua.security.ClientWarnings;
import io.pcdbridge.opcua.security.Statuses;
import java.net.InetAddress;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.channel.EncodingLimits;
import org.eclipse.milo.opcua.stack.core.channel.messages.ErrorMessage;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageDecoder;
import org.eclipse.milo.opcua.stack.core.channel.messages.TcpMessageEncoder;
import org.eclipse.milo.opcua.stack.core.encoding.EncodingContext;
import org.eclipse.milo.opcua.stack.core.types.UaRequestMessageType;
import org.eclipse.milo.opcua.stack.core.types.UaResponseMessageType;
import org.eclipse.milo.opcua.stack.core.types.structured.ActivateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CallRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.CreateSessionRequest;
import org.eclipse.milo.opcua.stack.core.types.structured.WriteRequest;
import org.eclipse.milo.opcua.stack.transport.server.ServerApplicationContext;
import org.eclipse.milo.opcua.stack.transport.server.ServiceRequestContext;

/** One client's socket. It stands in front of Milo's handlers, and bounds what they may buffer. */
final class ClientConnection extends ChannelDuplexHandler {
  /** Past this much unsent data the client has stopped reading. */
  private static final long MOST_UNSENT_BYTES = 64L << 20;

  private final SocketChannel channel;
  private final InetAddress address;
  private final ClientConnections connections;
  private final RequestQueue requests;
  private final ResponseLimit responseLimit;
  private final EncodingContext encoding;
  private final AtomicInteger unansweredChanges = new AtomicInteger();
  private volatile boolean dismissed;
  private volatile boolean loggedIn;
  private volatile long secureChannelId = -1;
  private volatile long lastUseNanos = System.nanoTime();
  private long bytesOfRequest;
  private boolean decoding;
  private boolean refused;

  ClientConnection(
      SocketChannel channel, ServerApplicationContext milo, ClientConnections connections) {
    this.channel = channel;
    this.address = channel.remoteAddress().getAddress();
    this.connections = connections;
    this.requests = new RequestQueue(channel, milo, () -> loggedIn);
    this.responseLimit = new ResponseLimit(channel);
    this.encoding = milo.getEncodingContext();
  }

  CompletableFuture<UaResponseMessageType> handle(
      ServiceRequestContext context, UaRequestMessageType request) {
    bytesOfRequest = 0;
    if (connections.isStopping()) {
      return CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_Shutdown));
    }
    if ((request instanceof CreateSessionRequest || request instanceof ActivateSessionRequest)
        && connections.isRefusing()) {
      return CompletableFuture.failedFuture(
          new UaException(StatusCodes.Bad_ServerHalted, "this server is on standby"));
    }
    if (responseLimit.cannotAnswer(request)) {
      return tooLarge(request);
    }
    CompletableFuture<UaResponseMessageType> response = requests.submit(context, request);
    if (request instanceof ActivateSessionRequest) {
      return response.whenComplete((answer, failure) -> noteLogin(answer != null));
    }
    if (request instanceof WriteRequest || request instanceof CallRequest) {
      // The transport sends the answer when this future completes; only then may the server stop.
      var sent = new CompletableFuture<UaResponseMessageType>();
      unansweredChanges.incrementAndGet();
      connections.awaitWhenStopping(
          response
              .whenComplete(RequestQueue.completing(sent))
              .whenComplete((answer, failure) -> answered()));
      return sent;
    }
    var checked = new CompletableFuture<UaResponseMessageType>();
    response.whenComplete(
        (answer, failure) ->
            (answer != null && responseLimit.isExceededBy(answer, encoding)
                    ? tooLarge(request)
                    : response)
                .whenComplete(RequestQueue.completing(checked)));
    return checked;
  }

  private CompletableFuture<UaResponseMessageType> tooLarge(UaRequestMessageType request) {
    connections
        .clientWarnings()
        .warn(
            "the answer to a %s from %s is larger than the %d bytes that this client takes; let it ask for less at a time, or raise its largest message size"
                .formatted(
                    request.getClass().getSimpleName(),
                    address.getHostAddress(),
                    responseLimit.bytes()));
    return CompletableFuture.failedFuture(new UaException(StatusCodes.Bad_ResponseTooLarge));
  }

  InetAddress address() {
    return address;
  }

  boolean hasLoggedIn() {
    return loggedIn;
  }

  void opened(long id) {
    secureChannelId = id;
  }

  /** Until its secure channel is opened, Milo asks only in order to announce the limits. */
  EncodingLimits encodingLimits() {
    return decoding && secureChannelId >= 0
        ? MessageLimits.havingRead(bytesOfRequest)
        : MessageLimits.USUAL;
  }

  long idleNanos(Set<Long> secureChannelsInUse, long nowNanos) {
    if (secureChannelsInUse.contains(secureChannelId)) {
      lastUseNanos = nowNanos;
    }
    return nowNanos - lastUseNanos;
  }

  /** Completes when the connection has closed, which waits for its writes and calls. */
  CompletableFuture<?> dismiss() {
    dismissed = true;
    channel.eventLoop().execute(this::closeIfAnswered);
    var closed = new CompletableFuture<>();
    channel.closeFuture().addListener(done -> closed.complete(null));
    return closed;
  }

  private void answered() {
    if (unansweredChanges.decrementAndGet() == 0 && dismissed) {
      channel.eventLoop().execute(this::closeIfAnswered);
    }
  }

  private void closeIfAnswered() {
    if (unansweredChanges.get() == 0 && !refused) {
      refused = true;
      // Behind the tasks that send the last answers.
      channel.eventLoop().execute(this::endOutput);
    }
  }

  /** Closing over unread input would reset the connection before the client has its answers. */
  private void endOutput() {
    channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> channel.shutdownOutput());
    channel.eventLoop().schedule(() -> close(), 500, TimeUnit.MILLISECONDS);
  }

  void close() {
    channel.close();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    Optional<String> limit = connections.admit(this);
    if (limit.isPresent()) {
      refuse(
          StatusCodes.Bad_TcpServerTooBusy,
          "too many connections; the limit is `server.limits." + limit.get() + "`");
    } else {
      context.fireChannelActive();
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    connections.remove(this);
    requests.abandon();
    context.fireChannelInactive();
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    ByteBuf bytes = (ByteBuf) message;
    int most =
        loggedIn ? MessageLimits.USUAL.getMaxMessageSize() : MessageLimits.BYTES_BEFORE_LOGIN;
    // Milo looks at the size only once it has all chunks. The sixteenth is for their headers.
    if (!refused && bytesOfRequest > most + most / 16) {
      refuse(StatusCodes.Bad_TcpMessageTooLarge, "a request is larger than " + most + " bytes");
    }
    if (refused) {
      bytes.release();
    } else {
      responseLimit.observe(bytes);
      bytesOfRequest += bytes.readableBytes();
      decoding = true;
      ClientAddress.enter(address);
      try {
        context.fireChannelRead(bytes);
      } finally {
        ClientAddress.leave();
        decoding = false;
      }
    }
  }

  /** Milo's decoders ask for more input by themselves, also while reading is paused. */
  @Override
  public void read(ChannelHandlerContext context) {
    if (channel.config().isAutoRead()) {
      context.read();
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    channel.eventLoop().execute(requests::advance);
  }

  @Override
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise)
      throws UaException {
    if (message instanceof ByteBuf bytes
        && bytes.readableBytes() > 4
        && bytes.toString(bytes.readerIndex(), 3, US_ASCII).equals("ERR")) {
      logRefusal(TcpMessageDecoder.decodeError(bytes.duplicate()));
    }
    context.write(message, promise);
    if (channel.isActive() && channel.bytesBeforeWritable() > MOST_UNSENT_BYTES) {
      connections
          .clientWarnings()
          .warn(
              "closed a connection from "
                  + address.getHostAddress()
                  + ": the client does not read what it asked for");
      close();
    }
  }

  private void noteLogin(boolean accepted) {
    if (accepted) {
      lastUseNanos = System.nanoTime();
      loggedIn = true;
    }
  }

  private void refuse(long status, String reason) {
    refused = true;
    try {
      channel.writeAndFlush(TcpMessageEncoder.encode(new ErrorMessage(status, reason)));
      // Closing over unread input would reset the connection before the client has read why.
      channel.eventLoop().schedule(() -> close(), 500, TimeUnit.MILLISECONDS);
    } catch (UaException e) {
      close();
    }
  }

  private void logRefusal(ErrorMessage error) {
    connections
        .clientWarnings()
        .warn(
            "refused a connection from %s with %s: %s"
                .formatted(
                    address.getHostAddress(),
                    Statuses.name(error.getError()),
                    ClientWarnings.quote(error.getReason())));
  }
}
