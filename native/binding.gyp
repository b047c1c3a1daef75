{
  "targets": [
    {
      "target_name": "thalweg",
      # Every source under src/ is built. Each kernel registers itself: see src/kernel.h.
      "sources": ["<!@(node ../scripts/native-sources.js)"],
      "include_dirs": ["src", "<!(node -p \"require('node-addon-api').include_dir\")"],
      "defines": ["NAPI_VERSION=8", "NAPI_CPP_EXCEPTIONS", "NODE_ADDON_API_CPP_EXCEPTIONS_ALL"],
      "cflags_cc!": ["-fno-exceptions", "-fno-rtti"],
      # Fused multiply-adds would make results depend on the processor.
      "cflags_cc": ["-std=c++17", "-O3", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-Wall", "-Wextra"],
      "xcode_settings": {
        "GCC_ENABLE_CPP_EXCEPTIONS": "YES",
        "CLANG_CXX_LANGUAGE_STANDARD": "c++17",
        "GCC_OPTIMIZATION_LEVEL": "3",
        "OTHER_CPLUSPLUSFLAGS": ["-ffp-contract=off", "-Wall", "-Wextra"]
      },
      "msvs_settings": {
        "VCCLCompilerTool": {"ExceptionHandling": 1, "AdditionalOptions": ["/std:c++17", "/fp:precise", "/W3"]}
      },
      "conditions": [
        # Node's default turns exceptions off in MSVC's library, and the kernels rely on them.
        ["OS=='win'", {"defines!": ["_HAS_EXCEPTIONS=0"], "defines": ["_HAS_EXCEPTIONS=1"]}],
        # gyp runs every command in a condition before it tests any part, so these are nested.
        ["OS=='linux'", {
          "conditions": [
            # This step of GCC's turns loops over vector lanes back into scalar code, at twice the time.
            ["'clang' not in '<!(${CXX:-g++} --version | head -1)'", {"cflags_cc": ["-fno-loop-unroll-and-jam"]}],
            # Warnings stop the build in a checkout, but not on a user's machine with a newer compiler.
            ["'<!(node -p \"fs.existsSync('../tests')\")'=='true'", {"cflags_cc": ["-Werror"]}]
          ]
        }]
      ]
    }
  ]
}
