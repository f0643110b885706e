package io.ssnmf.bindings;

import io.ssnmf.bindings.generated.SsnmfH;
import java.io.IOException;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;

/**
 * Loads the libraries behind {@code io.ssnmf.bindings.generated}. Call the matching method before
 * the first generated function: one that fails to link stays broken for its class loader's life.
 *
 * <p>Any thread may call these methods at any time. After a success they cost one volatile read,
 * and after a failure they try again. Every start of the command runs this package, so its usual
 * path avoids lambdas, streams and regular expressions, whose first use takes milliseconds.
 */
public final class NativeLibraries {
  private static final Kernel KERNEL = new Kernel();
  private static final OpenBlas OPENBLAS = new OpenBlas();

  private NativeLibraries() {}

  /**
   * Makes {@code SsnmfH} usable.
   *
   * @throws UnsatisfiedLinkError with a message that names the setting to change
   */
  public static void loadKernel() {
    KERNEL.loadOnce();
  }

  /**
   * Makes {@code CblasH} and {@code LapackeH} usable, each call running on its caller's thread.
   * OpenBLAS has buffers for only so many callers, so each must hold a permit of the result.
   *
   * @throws UnsatisfiedLinkError with a message that names the setting to change
   */
  public static Semaphore loadOpenBlas() {
    OPENBLAS.loadOnce();
    return OPENBLAS.permits;
  }

  /** The kernel in this jar, or the one that {@code ssnmf.kernel} names. */
  private static final class Kernel extends Library {
    Kernel() {
      super(
          "the ssnmf kernel",
          "kernel",
          "a library built on this machine by 'make -C native library'");
    }

    @Override
    void load() throws IOException {
      String path = setting("kernel");
      if (path == null) {
        URL url = Kernel.class.getResource(platform() + "/" + System.mapLibraryName("ssnmf"));
        if (url == null) {
          throw new IOException("this build has none for " + platform());
        }
        loadCopies(List.of(LibraryFile.at(url, false)));
      } else {
        loadInstalled(Path.of(path), "ssnmf_interface");
        if (SsnmfH.ssnmf_interface() != SsnmfH.SSNMF_INTERFACE()) {
          throw reject(path + " was built from another version of ssnmf");
        }
      }
    }
  }
}
