<?xml version="1.0" encoding="UTF-8"?>
<CityModel xmlns="http://www.opengis.net/citygml/2.0" xmlns:b="http://www.opengis.net/citygml/building/2.0"
 xmlns:g="http://www.opengis.net/gml" xmlns:x="http://www.w3.org/1999/xlink"
 xmlns:a="http://www.opengis.net/citygml/appearance/2.0" xmlns:gen="http://www.opengis.net/citygml/generics/2.0">
<cityObjectMember>
<b:Building g:id="hut">
<g:name>Hütte &amp; Co</g:name>
<gen:intAttribute name="beds"><gen:value>4</gen:value></gen:intAttribute>
<b:lod2Solid><g:Solid><g:exterior><g:CompositeSurface>
<g:surfaceMember x:href="#p0"/>
<g:surfaceMember x:href="#p1"/>
<g:surfaceMember x:href="#p2"/>
<g:surfaceMember x:href="#p3"/>
<g:surfaceMember x:href="#p4"/>
<g:surfaceMember x:href="#p5"/>
<g:surfaceMember x:href="#p6"/>
</g:CompositeSurface></g:exterior></g:Solid></b:lod2Solid>
<b:boundedBy><b:WallSurface><b:lod2MultiSurface><g:MultiSurface><g:surfaceMember><g:Polygon g:id="p0">
<g:exterior><g:LinearRing g:id="r0"><g:posList>0.5 -6 0 4.5 -6 0 4.5 -6 3 2.5 -6 5 0.5 -6 3 0.5 -6 0</g:posList></g:LinearRing></g:exterior>
</g:Polygon></g:surfaceMember></g:MultiSurface></b:lod2MultiSurface></b:WallSurface></b:boundedBy>
<b:boundedBy><b:WallSurface><b:lod2MultiSurface><g:MultiSurface><g:surfaceMember><g:Polygon g:id="p1">
<g:exterior><g:LinearRing g:id="r1"><g:posList>0.5 0 3 2.5 0 5 4.5 0 3 4.5 0 0 0.5 0 0 0.5 0 3</g:posList></g:LinearRing></g:exterior>
</g:Polygon></g:surfaceMember></g:MultiSurface></b:lod2MultiSurface></b:WallSurface></b:boundedBy>
<b:boundedBy><b:GroundSurface><b:lod2MultiSurface><g:MultiSurface><g:surfaceMember><g:Polygon g:id="p2">
<g:exterior><g:LinearRing g:id="r2"><g:posList>0.5 -6 0 0.5 0 0 4.5 0 0 4.5 -6 0 0.5 -6 0</g:posList></g:LinearRing></g:exterior>
</g:Polygon></g:surfaceMember></g:MultiSurface></b:lod2MultiSurface></b:GroundSurface></b:boundedBy>
<b:boundedBy><b:WallSurface><b:lod2MultiSurface><g:MultiSurface><g:surfaceMember><g:Polygon g:id="p3">
<g:exterior><g:LinearRing g:id="r3"><g:posList>4.5 -6 0 4.5 0 0 4.5 0 3 4.5 -6 3 4.5 -6 0</g:posList></g:LinearRing></g:exterior>
</g:Polygon></g:surfaceMember></g:MultiSurface></b:lod2MultiSurface></b:WallSurface></b:boundedBy>
<b:boundedBy><b:WallSurface><b:lod2MultiSurface><g:MultiSurface><g:surfaceMember><g:Polygon g:id="p4">
<g:exterior><g:LinearRing g:id="r4"><g:posList>0.5 -6 3 0.5 0 3 0.5 0 0 0.5 -6 0 0.5 -6 3</g:posList></g:LinearRing></g:exterior>
</g:Polygon></g:surfaceMember></g:MultiSurface></b:lod2MultiSurface></b:WallSurface></b:boundedBy>
<b:boundedBy><b:RoofSurface><b:lod2MultiSurface><g:MultiSurface><g:surfaceMember><g:Polygon g:id="p5">
<g:exterior><g:LinearRing g:id="r5"><g:posList>4.5 -6 3 4.5 0 3 2.5 0 5 2.5 -6 5 4.5 -6 3</g:posList></g:LinearRing></g:exterior>
</g:Polygon></g:surfaceMember></g:MultiSurface></b:lod2MultiSurface></b:RoofSurface></b:boundedBy>
<b:boundedBy><b:RoofSurface><b:lod2MultiSurface><g:MultiSurface><g:surfaceMember><g:Polygon g:id="p6">
<g:exterior><g:LinearRing g:id="r6"><g:posList>2.5 -6 5 2.5 0 5 0.5 0 3 0.5 -6 3 2.5 -6 5</g:posList></g:LinearRing></g:exterior>
</g:Polygon></g:surfaceMember></g:MultiSurface></b:lod2MultiSurface></b:RoofSurface></b:boundedBy>
</b:Building>
</cityObjectMember>
<a:appearanceMember><a:Appearance><a:theme>summer</a:theme><a:surfaceDataMember><a:X3DMaterial>
<a:diffuseColor>1 0 0</a:diffuseColor><a:target>#p5</a:target><a:target>#p6</a:target>
</a:X3DMaterial></a:surfaceDataMember></a:Appearance></a:appearanceMember>
</CityModel>
