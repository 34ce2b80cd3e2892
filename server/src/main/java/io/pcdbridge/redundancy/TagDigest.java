package io.pcdbridge.redundancy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pcdbridge.plant.Channel;
import io.pcdbridge.plant.Device;
import io.pcdbridge.plant.Plant;
import io.pcdbridge.plant.Tag;
import io.pcdbridge.plant.TagKeys;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.TreeMap;

/**
 * A short text that is equal for two plants whose tags mean the same. It leaves out what may differ
 * between two hosts, such as links and timeouts, and what changes no value, such as descriptions
 * and the order of lists.
 */
public final class TagDigest {
  private static final int BYTES = 16;

  private TagDigest() {}

  public static String of(Plant plant) {
    MessageDigest sha = sha256();
    BigInteger sum = BigInteger.ZERO;
    for (Channel channel : plant.channels()) {
      for (Device device : channel.devices()) {
        String where = device.name() + "\n" + channel.driver() + "\n" + device.station().label();
        for (Tag tag : device.configuredTags()) {
          byte[] hash = sha.digest((where + "\n" + meaning(tag)).getBytes(UTF_8));
          sum = sum.add(new BigInteger(1, hash, 0, BYTES));
        }
      }
    }
    return sum.toString(16);
  }

  private static Map<String, String> meaning(Tag tag) {
    Map<String, String> keys = new TreeMap<>(TagKeys.of(tag));
    keys.keySet().removeAll(TagKeys.ofRules(tag).keySet());
    keys.remove("description");
    return keys;
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
