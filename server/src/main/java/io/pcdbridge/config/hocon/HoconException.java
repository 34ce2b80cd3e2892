package io.pcdbridge.config.hocon;

/** A fault after which the rest of the text cannot be understood. */
public final class HoconException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Place place;

  HoconException(Place place, String message) {
    super(message, null, false, false);
    this.place = place;
  }

  static HoconException cannotJoin(Place place) {
    return new HoconException(
        place,
        "a text, a list and a block cannot be joined; add a comma between them, or put a text with"
            + " brackets in quotes");
  }

  public Place place() {
    return place;
  }
}
