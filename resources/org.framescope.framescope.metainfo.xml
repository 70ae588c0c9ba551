<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.framescope.framescope</id>
  <name>framescope</name>
  <summary>Inspect raw video frames, bit by bit</summary>
  <metadata_license>MIT</metadata_license>
  <project_license>MIT</project_license>
  <description>
    <p>
      A raw-frame inspector for people who bring up cameras and drivers. It shows a raw file, a pipe or a live V4L2
      camera, and for any pixel it shows which bits of which bytes made it.
    </p>
    <p>It guesses the layout of an unknown dump, compares layouts and frames, and says why a picture is wrong.</p>
  </description>
  <launchable type="desktop-id">framescope.desktop</launchable>
  <provides>
    <binary>framescope</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
