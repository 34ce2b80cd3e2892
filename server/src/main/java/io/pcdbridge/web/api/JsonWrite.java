package io.pcdbridge.web.api;

import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import io.pcdbridge.access.WriteAttempt;
import io.pcdbridge.core.value.Unfit;
import io.pcdbridge.plant.TagPath;
import io.pcdbridge.scan.LiveTag;
import io.pcdbridge.scan.Quality;
import io.pcdbridge.scan.StatusNames;
import io.pcdbridge.scan.Write;
import io.pcdbridge.text.JsonValues;

/**
 * One write as an HTTP client asked for it.
 *
 * @param version of the tag that the client means; empty if any will do
 */
record JsonWrite(TagCatalog catalog, String path, JsonElement given, String version)
    implements WriteAttempt {
  /** The status of a write whose tag is no longer the one that the client saw. */
  static final String TAG_CHANGED = "Bad_InvalidState";

  @Override
  public String node() {
    return TagPath.parseNodeId(path).map(TagPath::nodeId).orElse(path);
  }

  @Override
  public String value() {
    return given instanceof JsonPrimitive one ? one.getAsString() : given.toString();
  }

  boolean isWriteOnly() {
    return catalog.find(path).filter(found -> !found.tag().details().readable()).isPresent();
  }

  @Override
  public LiveTag target() throws Invalid {
    return catalog
        .find(path)
        .orElseThrow(() -> new Invalid(TagCatalog.UNKNOWN, catalog.whyUnknown(path)));
  }

  @Override
  public Write toWrite(LiveTag target) throws Invalid {
    if (!version.isEmpty()
        && !version.equals(catalog.version(target.device().config(), target.tag()))) {
      throw new Invalid(
          TAG_CHANGED,
          "the tag's device, address, type or unit has changed since it was looked up; look at it again");
    }
    try {
      return new Write(target.tag(), JsonValues.of(target.tag().codec(), given));
    } catch (Unfit unfit) {
      Quality quality =
          unfit.reason() == Unfit.Reason.RANGE ? Quality.OUT_OF_RANGE : Quality.TYPE_MISMATCH;
      throw new Invalid(StatusNames.of(quality), String.valueOf(unfit.getMessage()));
    }
  }
}
