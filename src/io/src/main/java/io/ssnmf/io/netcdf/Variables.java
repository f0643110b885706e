package io.ssnmf.io.netcdf;

import io.ssnmf.io.hdf5.HdfArray;
import io.ssnmf.io.hdf5.HdfFile;
import io.ssnmf.io.hdf5.HdfObject;
import io.ssnmf.io.source.FormatException;
import io.ssnmf.io.source.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The variables of a file, in all its groups. */
final class Variables {
  final List<Variable> all = new ArrayList<>();

  /** Why each object was passed over. One of an exotic kind must not hide its neighbours. */
  final Map<String, FormatException> unreadable = new LinkedHashMap<>();

  private final Map<Long, Variable> byAddress = new HashMap<>();
  private final Set<Long> groupsSeen = new HashSet<>();

  Variables(HdfObject root) throws IOException {
    addMembers(root, "");
  }

  /** Returns the variable that names an axis and may give its coordinates, or null. */
  @Nullable Variable scale(Variable data, int axis) {
    return byAddress.get(data.scale(axis));
  }

  /** Returns the name of an axis, or nothing. */
  String dimension(Variable data, int axis) {
    Variable scale = scale(data, axis);
    String label = data.label(axis);
    return scale != null && label.isEmpty() ? scale.ownName() : label;
  }

  /**
   * Finds the vector of some kind that runs along an axis. Of several, it is the one on the same
   * dimension, and then the one in the closest group; if two are as close, there is none.
   */
  @Nullable Variable along(Variable data, int axis, Predicate<Variable> kind) {
    Variable best = null;
    int bestRank = -1;
    for (Variable other : all) {
      if (other.values() != data.sides()[axis] || !other.isVector() || !kind.test(other)) {
        continue;
      }
      boolean bothNamed = other.rank() == 1 && other.scale(0) >= 0 && data.scale(axis) >= 0;
      if (bothNamed && other.scale(0) != data.scale(axis) && isAxisOf(data, other.scale(0))) {
        continue;
      }
      boolean shared = bothNamed && other.scale(0) == data.scale(axis);
      int rank = shared ? Integer.MAX_VALUE / 2 : 0;
      rank += closeness(data.group(), other.group());
      if (rank >= bestRank) {
        best = rank > bestRank ? other : null;
        bestRank = rank;
      }
    }
    return best;
  }

  private static boolean isAxisOf(Variable data, long scale) {
    return IntStream.range(0, data.rank()).anyMatch(axis -> data.scale(axis) == scale);
  }

  /** Scores two for each group that two paths share, and one more if they are the same. */
  private static int closeness(String one, String other) {
    int shared = 0;
    for (int i = 0; i < Math.min(one.length(), other.length()); i++) {
      if (one.charAt(i) != other.charAt(i)) {
        break;
      }
      shared += one.charAt(i) == '/' ? 1 : 0;
    }
    return 2 * shared + (one.equals(other) ? 1 : 0);
  }

  private void addMembers(HdfObject group, String path) throws IOException {
    // Hard links may lead back up.
    if (!groupsSeen.add(group.address())) {
      return;
    }
    for (Map.Entry<String, Long> member : new TreeMap<>(group.members()).entrySet()) {
      Limits.requireVariables(all.size() + unreadable.size() + groupsSeen.size());
      String name = path + member.getKey();
      try {
        HdfFile.guarded(() -> add(name, group.objectAt(member.getValue())));
      } catch (FormatException failure) {
        unreadable.put(name, failure);
      }
    }
  }

  private HdfObject add(String name, HdfObject object) throws IOException {
    HdfArray array = object.array();
    if (array == null) {
      addMembers(object, name + "/");
    } else {
      Variable variable = new Variable(name, object, array);
      all.add(variable);
      byAddress.putIfAbsent(object.address(), variable);
    }
    return object;
  }
}
