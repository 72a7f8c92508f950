<!-- What the library never runs, though the compiler cannot tell: the tool's progress bar, its other commands, two readers. -->
<linker>
  <assembly fullname="sparrow">
    <type fullname="SparrowSdp.Cli.Shell.Terminal">
      <method signature="System.Boolean get_ShowsProgress()" body="stub" value="false" />
    </type>
    <type fullname="Program">
      <method signature="System.Int32 &lt;Main&gt;$(System.String[])" body="remove" />
    </type>
  </assembly>
  <assembly fullname="SparrowSdp.Formats">
    <type fullname="SparrowSdp.Formats.FormatDetector">
      <method signature="System.Boolean get_HasPackages()" body="stub" value="false" />
    </type>
  </assembly>
</linker>
