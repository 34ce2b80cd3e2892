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

  static HoconException circle(ValuePart.Reference reference) {
    return new HoconException(
        reference.place(),
        "`%s` depends on itself; break the circle by giving the shared value a key of its own"
            .formatted(reference.name()));
  }

  static HoconException unclearEarlier(ValuePart.Reference own) {
    return new HoconException(
        own.place(),
        "it is unclear which earlier value of `%s` this means; give that value a key of its own"
            .formatted(own.name()));
  }

  static HoconException unclearList(Place place, String list) {
    return new HoconException(
        place,
        "it is unclear what `%1$s +=` adds to here; write the list once, as %1$s = [ ... ]"
            .formatted(list));
  }

  public Place place() {
    return place;
  }
}
