package io.pcdbridge.web.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.stream.JsonWriter;
import io.pcdbridge.access.Role;
import io.pcdbridge.core.value.ValueType;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.scan.LiveDevice;
import io.pcdbridge.scan.LivePlant;
import io.pcdbridge.scan.LiveTag;
import io.pcdbridge.scan.Sample;
import io.pcdbridge.scan.StatusNames;
import io.pcdbridge.text.SampleJson;
import io.pcdbridge.web.http.HttpCall;
import io.pcdbridge.web.http.HttpReply;
import io.pcdbridge.web.http.JsonFields;
import io.pcdbridge.web.http.Route;
import io.pcdbridge.web.http.WebJson;
import io.pcdbridge.web.status.RawValues;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Reads tags from their devices, as an OPC UA Read does. */
public final class ReadRoutes {
  private final LivePlant plant;
  private final Clock clock;

  public ReadRoutes(LivePlant plant, Clock clock) {
    this.plant = plant;
    this.clock = clock;
  }

  public List<Route> routes() {
    return List.of(
        Route.get(Route.API + "tags/{tag}", Role.VIEWER, this::readOne),
        Route.query("POST", Route.API + "read", Role.VIEWER, this::readMany));
  }

  private HttpReply readOne(HttpCall call) {
    LiveTag tag = new TagCatalog(plant).require(call.pathParameter("tag"));
    boolean raw = call.flag("raw");
    var samples = read(List.of(tag), raw, call.integer("maxAge", 0, Integer.MAX_VALUE, 0));
    var text = new StringWriter();
    try (var out = new JsonWriter(text)) {
      out.beginObject();
      fields(out, tag, raw, samples);
      out.endObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return HttpReply.ok(WebJson.TYPE, text.toString().getBytes(UTF_8));
  }

  private HttpReply readMany(HttpCall call) {
    var request = JsonFields.of(call.json(), "tags", "raw", "maxAge");
    List<String> paths = request.texts("tags", ListPage.MOST);
    boolean raw = request.flag("raw");
    List<Optional<LiveTag>> tags = paths.stream().map(new TagCatalog(plant)::find).toList();
    var samples =
        read(tags.stream().flatMap(Optional::stream).toList(), raw, request.count("maxAge"));
    // Streamed, since thousands of long arrays would not fit in memory as text.
    return HttpReply.streamed(
        WebJson.TYPE,
        body -> {
          var out = new JsonWriter(new BufferedWriter(new OutputStreamWriter(body, UTF_8)));
          out.beginObject().name("values").beginArray();
          for (int i = 0; i < paths.size(); i++) {
            out.beginObject().name("tag").value(paths.get(i));
            if (tags.get(i).isPresent()) {
              fields(out, tags.get(i).get(), raw, samples);
            } else {
              SampleJson.fields(out, ValueType.STRING, null, TagCatalog.UNKNOWN, clock.millis());
            }
            out.endObject();
          }
          out.endArray().endObject().flush();
        });
  }

  /** Asks each device once, and all of them at the same time. */
  private static Map<LiveTag, Sample> read(List<LiveTag> tags, boolean raw, int maxAgeMillis) {
    Map<LiveDevice, Set<Tag>> wanted = new LinkedHashMap<>();
    for (LiveTag tag : tags) {
      Set<Tag> ofDevice = wanted.computeIfAbsent(tag.device(), device -> new LinkedHashSet<>());
      ofDevice.add(tag.tag());
      if (raw) {
        RawValues.of(tag.tag()).ifPresent(ofDevice::add);
      }
    }
    Map<LiveDevice, CompletableFuture<List<Sample>>> replies = new HashMap<>();
    Duration maxAge = Duration.ofMillis(maxAgeMillis);
    wanted.forEach((device, asked) -> replies.put(device, device.read(List.copyOf(asked), maxAge)));
    Map<LiveTag, Sample> samples = new HashMap<>();
    wanted.forEach(
        (device, asked) -> {
          var answers = requireNonNull(replies.get(device)).join().iterator();
          asked.forEach(tag -> samples.put(new LiveTag(device, tag), answers.next()));
        });
    return samples;
  }

  private static void fields(
      JsonWriter out, LiveTag live, boolean raw, Map<LiveTag, Sample> samples) throws IOException {
    Tag tag = live.tag();
    Sample sample = requireNonNull(samples.get(live));
    Object value = sample.value();
    SampleJson.fields(
        out, tag.codec().type(), value, StatusNames.of(sample.quality()), sample.epochMillis());
    if (raw) {
      Tag unscaled = RawValues.of(tag).orElse(tag);
      Sample held = samples.get(new LiveTag(live.device(), unscaled));
      SampleJson.value(out.name("raw"), unscaled.codec().type(), RawValues.beside(sample, held));
      out.name("state")
          .value(value == null ? null : tag.codec().states().nameOf(value).orElse(null));
    }
  }
}
