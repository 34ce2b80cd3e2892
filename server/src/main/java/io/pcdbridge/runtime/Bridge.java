package io.pcdbridge.runtime;

import io.pcdbridge.capture.Captures;
import io.pcdbridge.config.Configuration;
import io.pcdbridge.config.Drivers;
import io.pcdbridge.core.link.Links;
import io.pcdbridge.core.link.SystemLinks;
import io.pcdbridge.opcua.UaServer;
import io.pcdbridge.runtime.reload.Reloader;
import io.pcdbridge.scan.engine.Engine;
import io.pcdbridge.settings.ReloadState;
import io.pcdbridge.settings.WebSettings;
import io.pcdbridge.text.Quantities;
import io.pcdbridge.web.WebServer;
import io.pcdbridge.web.WebSources;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running server: the links, the engine on them, and OPC UA and the web in front. */
public final class Bridge implements Reloader.Target, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Bridge.class);

  private final SystemLinks links;
  private final Engine engine;
  private final Captures recorder;
  private final UaServer server;
  private final WebSettings webSettings;
  private final Optional<WebServer> web;
  private volatile ReloadState reloadState = new ReloadState(Instant.now(), "", List.of());

  private Bridge(
      SystemLinks links,
      Engine engine,
      Captures recorder,
      UaServer server,
      WebSettings webSettings) {
    this.webSettings = webSettings;
    this.links = links;
    this.engine = engine;
    this.recorder = recorder;
    this.server = server;
    var sources =
        new WebSources(
            engine,
            server.accounts(),
            server::clients,
            this::reloadState,
            server.endpointUrl(),
            server.hostNames());
    try {
      web =
          webSettings.enabled()
              ? Optional.of(WebServer.start(webSettings, sources))
              : Optional.empty();
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  /** Returns once clients can connect. If it throws, nothing is left running. */
  public static Bridge start(Configuration configuration) {
    return start(configuration, links -> links);
  }

  /** The same, with the real links seen through a simulation. */
  public static Bridge start(Configuration configuration, UnaryOperator<Links> through) {
    // Started twice by mistake, it must not become a second master, or replace the recordings.
    UaServer.requireFreePort(configuration.server());
    configuration.summaries().forEach(summary -> LOG.info("{}", summary));
    configuration.notes().forEach(note -> LOG.warn("{}", note));
    var links = new SystemLinks();
    Engine engine = Engine.start(configuration.plant(), through.apply(links));
    Captures recorder = Captures.start(engine, Drivers.load());
    try {
      var bridge =
          new Bridge(
              links,
              engine,
              recorder,
              UaServer.start(configuration.server(), engine),
              configuration.web());
      LOG.info("serving {} at {}", Quantities.size(configuration.plant()), bridge.endpointUrl());
      return bridge;
    } catch (RuntimeException e) {
      engine.close();
      recorder.close();
      links.close();
      throw e;
    }
  }

  public String endpointUrl() {
    return server.endpointUrl();
  }

  /** Empty if the web side is disabled. */
  public Optional<String> pageUrl() {
    return web.map(WebServer::url);
  }

  public Engine engine() {
    return engine;
  }

  public ReloadState reloadState() {
    return reloadState;
  }

  @Override
  public List<String> apply(Configuration configuration) {
    List<String> needRestart = new ArrayList<>();
    // Rights first: a user who loses them in this change must not reach the tags that it adds.
    engine.apply(
        configuration.plant(), () -> needRestart.addAll(server.apply(configuration.server())));
    if (!configuration.web().equals(webSettings)) {
      needRestart.add("web");
    }
    return needRestart;
  }

  @Override
  public void report(ReloadState state) {
    reloadState = state;
  }

  /** The engine goes first, so that clients still hear how their last writes ended. */
  @Override
  public void close() {
    try (links;
        recorder;
        server) {
      web.ifPresent(WebServer::close);
      engine.close();
    }
  }
}
