using Sparrow.Geometry;
using Sparrow.Places;

namespace Sparrow.Tests.Places;

public class BuildingTests
{
    private static readonly Landmarks Hall = Landmarks.Hall(seed: 1, -10, 10, -10, 10);
    private static readonly Pose Start = Visit.At(0, -4);

    [Fact]
    public void ALoopTakesTheDriftOutOfThePathAndThePoints()
    {
        (PlaceMap map, MapBuilder builder) = NewMap();
        Visit visit = new Visit(Hall, builder, Start) { Veer = 0.003, StepError = 0.02 }.Circle(1.2).Finish();

        Assert.Equal(new(Closed: 1, TakenBack: 0), builder.Loops);
        Assert.InRange(visit.Views.Max(view => (Start * view.Odom.Translation - view.Truth.Translation).Length), 0.7, 2);
        Assert.All(visit.FinalErrors(Start), error => Assert.InRange(error!.Value, 0, 0.1));

        // Each view had a point two metres ahead of it, on a tangent to the circle.
        Assert.All(
            map.Save().Points.Select(point => Start * new Vector3d(point.X, point.Y, point.Z)),
            point => Assert.Equal(Math.Sqrt(20), double.Hypot(point.X, point.Y), 0.1));
        Assert.NotEmpty(map.Save().Loops);
    }

    [Fact]
    public void ALoopTakesTheDriftOfScaleOutOfACameraAlone()
    {
        (_, MapBuilder builder) = NewMap();
        Visit visit = new Visit(Hall, builder, Start) { Unit = 1, UnitDrift = 1.005, StepError = 0.01 }.Circle(1.2).Finish();

        Similarity[] trail = [.. builder.Trail.Select(anchor => anchor.MapFromCamera!.Value)];
        Assert.InRange(visit.Unit!.Value, 1.4, 1.5);
        Assert.Equal(1, trail[^1].Scale * visit.Unit.Value, 0.06);
        Assert.All(visit.FinalErrors(Start with { Translation = new(0, -4, 1) }), error => Assert.InRange(error!.Value, 0, 0.25));
    }

    [Fact]
    public void FurtherLapsAddNoPlacesAndTheLinksLevelOff()
    {
        SavedMap After(double laps)
        {
            (PlaceMap map, MapBuilder builder) = NewMap();
            new Visit(Hall, builder, Start).Circle(laps).Finish();
            return map.Save();
        }

        SavedMap few = After(3);
        SavedMap many = After(8);

        Assert.Equal(many.Places.Length, many.PlaceCount);
        Assert.InRange(many.PlaceCount, few.PlaceCount, few.PlaceCount + 1);
        Assert.InRange(many.Links.Length, many.PlaceCount, 3 * many.PlaceCount);
    }

    [Fact]
    public void ALaterRunIsLocatedInTheMapAndAddsOnlyWhatIsNew()
    {
        (PlaceMap first, MapBuilder builder) = NewMap();
        new Visit(Hall, builder, Start).Circle(0.5).Finish();
        SavedMap saved = first.Save();
        PlaceMap extended = new(saved, new());

        Visit again = new Visit(Hall, new MapBuilder(extended, true), Visit.At(4, 0, Math.PI / 2)).Circle(0.5).Finish();

        Assert.Null(again.Views[0].Located);
        Assert.All(again.FinalErrors(Start), error => Assert.InRange(error!.Value, 0, 0.25));
        Assert.InRange(extended.Save().PlaceCount, 1.4 * saved.PlaceCount, 1.6 * saved.PlaceCount);
        Assert.InRange((extended.Save().Places[0].MapFromCamera.Translation - saved.Places[0].MapFromCamera.Translation).Length, 0, 1e-4);
    }

    [Fact]
    public void APieceAfterALossHasNoPoseUntilItIsJoined()
    {
        (PlaceMap map, MapBuilder builder) = NewMap();
        Visit visit = new Visit(Hall, builder, Start).Circle(0.6).LoseAndResumeAt(Visit.At(-4, 0, -Math.PI / 2)).Circle(0.1);
        Assert.Null(visit.Views[^1].Located);
        Assert.Null(visit.FinalErrors(Start)[^1]);

        visit.Circle(0.3).Finish();

        Assert.All(visit.FinalErrors(Start), error => Assert.InRange(error!.Value, 0, 0.25));
        Assert.Single(map.Save().Places.DistinctBy(place => place.Piece));
    }

    [Fact]
    public void ALookAlikeThatTheOdometryRulesOutIsNoLoop()
    {
        Landmarks twins = Landmarks.Hall(seed: 2, 0, 15);
        (_, MapBuilder builder) = NewMap();
        Visit visit = new Visit(twins.With(twins.Moved(15)), builder, Visit.At(0)) { Veer = 0 }.Drive(24).Finish();

        Assert.Equal(default, builder.Loops);
        Assert.All(visit.FinalErrors(Visit.At(0)), error => Assert.InRange(error!.Value, 0, 0.01));
    }

    [Fact]
    public void AJoinToALookAlikeIsTakenBackWhenWhatFollowsDiffers()
    {
        (PlaceMap first, MapBuilder builder) = NewMap();
        Landmarks known = Landmarks.Hall(seed: 2, 0, 25);
        new Visit(known, builder, Visit.At(0)).Drive(16).Finish();
        MapBuilder later = new(new(first.Save(), new()), true);

        Visit visit = new Visit(known, later, Visit.At(0)).Drive(1.6);
        Assert.NotNull(visit.Views[^1].Located);
        visit.World = Landmarks.Hall(seed: 3, 0, 25);
        visit.Drive(6).Finish();

        Assert.Equal(new(Closed: 1, TakenBack: 1), later.Loops);
        Assert.All(later.Trail, anchor => Assert.Null(anchor.MapFromCamera));
    }

    [Fact]
    public void ALoopWithMoreEvidenceReplacesOneThatItContradicts()
    {
        (PlaceMap first, MapBuilder builder) = NewMap();
        Landmarks known = Landmarks.Hall(seed: 2, 0, 30);
        new Visit(known, builder, Visit.At(0)) { Veer = 0 }.Drive(20).Finish();
        MapBuilder later = new(new(first.Save(), new()), true);

        // It begins in a copy of the first room, which stands ten metres to the side of the map and turns into it further on.
        Visit visit = new Visit(known.Moved(10), later, Visit.At(10)) { Veer = 0 }.Drive(1.2);
        Assert.InRange(visit.OnlineErrors(Visit.At(0))[^1]!.Value, 9, 11);
        visit.World = known;
        visit.Drive(4).Finish();

        Assert.Equal(new(Closed: 2, TakenBack: 1), later.Loops);
        Assert.All(visit.FinalErrors(Visit.At(0)), error => Assert.InRange(error!.Value, 0, 0.1));
    }

    [Fact]
    public void ARobotThatWasCarriedWhileBlindIsFoundAgain()
    {
        (_, MapBuilder builder) = NewMap();
        Visit visit = new Visit(Hall, builder, Start).Circle(0.7).CarryTo(Start).Circle(0.2).Finish();

        Assert.InRange(visit.OnlineErrors(Start)[^1]!.Value, 0, 0.1);
        Assert.All(visit.FinalErrors(Start), error => Assert.InRange(error!.Value, 0, 0.3));
    }

    [Fact]
    public void WhatIsSeenAfterBeingCarriedOffIsNotMappedWhereTheRobotWas()
    {
        (_, MapBuilder builder) = NewMap();
        Visit visit = new Visit(Hall, builder, Start).Circle(1.2).CarryTo(Visit.At(0));
        visit.World = Landmarks.Hall(seed: 5, 0, 20);

        visit.Circle(0.15).Finish();

        Assert.Null(visit.Views[^1].Located);
        Assert.DoesNotContain(visit.FinalErrors(Start), error => error > 0.2);
    }

    [Fact]
    public void ALookAlikeDoesNotTearASavedMapApart()
    {
        Landmarks known = Landmarks.Hall(seed: 2, 0, 30);
        (PlaceMap first, MapBuilder builder) = NewMap();
        new Visit(known, builder, Visit.At(0)) { Veer = 0 }.Drive(10).Stand(1, isCovered: true).Drive(10).Finish();
        PlaceMap map = new(first.Save(), new());
        Visit visit = new Visit(known, new MapBuilder(map, true), Visit.At(0)) { Veer = 0 }.Drive(6);

        visit.World = known.Moved(-8);
        visit.Drive(3).Finish();

        double Furthest(PlaceMap built) => built.Save().InMapFrame.Max(place => place.MapFromCamera.Translation.X);
        Assert.Equal(Furthest(first), Furthest(map), 0.1);
    }

    [Fact]
    public void AFewStepsBeforeOrAfterALossAreNotKept()
    {
        (PlaceMap map, MapBuilder builder) = NewMap();
        Visit visit = new Visit(Landmarks.Hall(seed: 2, 0, 60), builder, Visit.At(0)).Drive(0.8);
        visit.LoseAndResumeAt(Visit.At(20)).Drive(8).LoseAndResumeAt(Visit.At(50)).Drive(0.8).Finish();

        Assert.InRange(map.Save().PlaceCount, 6, 10);
        Assert.Equal(map.Save().Places, map.Save().InMapFrame);
    }

    private static (PlaceMap Map, MapBuilder Builder) NewMap()
    {
        PlaceMap map = new(SavedMap.Empty, new());
        return (map, new(map, keepsTrail: true));
    }
}
