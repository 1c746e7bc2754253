using Sparrow.Geometry;
using Sparrow.Places;
using Sparrow.Places.Graph;
using Sparrow.Places.Recognition;

namespace Sparrow.Tests.Places;

public class LocatingTests
{
    private static readonly Pose Origin = Visit.At(0);
    private static readonly Landmarks Room = Landmarks.Hall(seed: 2, 0, 15);

    /// <summary>Two rooms that are the same, and then one of its own.</summary>
    private static readonly Landmarks Floor = Room.With(Room.Moved(15)).With(Landmarks.Hall(seed: 3, 30, 60));
    private static readonly SavedMap Map = Build();

    [Fact]
    public void ItIsFoundWithNoHintAfterThreeViewsAndKept()
    {
        double?[] errors = Begin(Visit.At(35, 0.3, 0.1)).Drive(6).OnlineErrors(Origin);

        Assert.Equal([null, null], errors[..2]);
        Assert.All(errors[2..], error => Assert.InRange(error!.Value, 0, 0.05));
    }

    [Fact]
    public void AMetricMapGivesACameraAloneItsScale()
    {
        Localizer localizer = new(new(Map, new()), keepsTrail: true);
        Visit visit = new Visit(Floor, localizer, Visit.At(35)) { Unit = 0.2 }.Drive(6);

        Assert.Equal(5, localizer.Trail.Last().MapFromCamera!.Value.Scale, 0.15);
        Assert.InRange(visit.OnlineErrors(Origin)[^1]!.Value, 0, 0.05);
    }

    [Fact]
    public void InOneOfTwoEqualRoomsItWaitsForWhatTellsThemApart()
    {
        Visit visit = Begin(Visit.At(16)).Drive(6);
        Assert.All(visit.Views, view => Assert.Null(view.Located));

        Assert.InRange(visit.Drive(8).OnlineErrors(Origin)[^1]!.Value, 0, 0.05);
    }

    [Fact]
    public void AHintTellsThemApart()
    {
        Visit visit = Begin(Visit.At(16));
        visit.Hint = new(Visit.At(16.8, 0.5, 0.3), Radius: 1.5, Turn: 0.8);

        Assert.InRange(visit.Drive(2).OnlineErrors(Origin)[^1]!.Value, 0, 0.05);
    }

    [Fact]
    public void AWrongHintGivesNoFixAndExpires()
    {
        Visit visit = Begin(Visit.At(31));
        visit.Hint = new(Visit.At(5), Radius: 1.5, Turn: 0.1);
        Assert.All(visit.Drive(19).Views, view => Assert.Null(view.Located));

        Assert.InRange(visit.Drive(3).OnlineErrors(Origin)[^1]!.Value, 0, 0.05);
    }

    [Fact]
    public void InAnotherBuildingItIsNeverLocated()
    {
        Visit visit = Begin(Visit.At(35));
        visit.World = Landmarks.Hall(seed: 4, 30, 60);

        Assert.All(visit.Drive(10).Views, view => Assert.Null(view.Located));
    }

    [Fact]
    public void CorridorsThatRepeatKeepAFixButGiveNone()
    {
        Visit visit = Begin(Visit.At(1));
        visit.Hint = new(Visit.At(1), Radius: 1.5, Turn: 0.8);

        Assert.All(visit.Drive(22).OnlineErrors(Origin)[2..], error => Assert.InRange(error!.Value, 0, 0.05));
    }

    [Fact]
    public void CarriedAwayItIsFoundAgainAndWhatWasWrongIsStruckOut()
    {
        Visit visit = Begin(Visit.At(33)).Drive(2).CarryTo(Visit.At(45)).Drive(2);

        Assert.InRange(visit.OnlineErrors(Origin)[^1]!.Value, 0, 0.05);
        Assert.InRange(visit.OnlineErrors(Origin).Count(error => error > 0.1), 1, 2);
        Assert.DoesNotContain(visit.FinalErrors(Origin), error => error > 0.1);
    }

    [Fact]
    public void CarriedOutOfTheMapItSaysSo()
    {
        Visit visit = Begin(Visit.At(33)).Drive(2).CarryTo(Visit.At(35));
        visit.World = Landmarks.Hall(seed: 4, 30, 60);

        Assert.Null(visit.Drive(1.2).Views[^1].Located);
    }

    [Fact]
    public void OffTheMappedPathThePoseGoesOnUntilItIsTooUncertain()
    {
        Visit visit = new Visit(Floor, new Localizer(new(Map, new()), true), Visit.At(50)) { StepError = 0.01 }.Drive(8);
        Assert.InRange(visit.OnlineErrors(Origin)[^1]!.Value, 0, 0.2);

        Assert.Null(visit.Drive(16).Views[^1].Located);
    }

    [Fact]
    public void ParkedItIsFoundByMuchEvidenceButNotByOneThing()
    {
        Assert.NotNull(Begin(Visit.At(35)).Stand(3).Views[^1].Located);

        Visit elsewhere = Begin(Visit.At(35));
        elsewhere.World = Shelf(40);
        Assert.All(elsewhere.Stand(20).Views, view => Assert.Null(view.Located));
    }

    [Fact]
    public void AThingThatWasMovedDoesNotUnseatAFixThatFits()
    {
        Visit visit = Begin(Visit.At(0));
        visit.Hint = new(Visit.At(0), Radius: 1.5, Turn: 0.8);
        visit.World = Floor.With(Shelf(40).Moved(-31));

        Assert.All(visit.Drive(6).OnlineErrors(Origin)[2..], error => Assert.InRange(error!.Value, 0, 0.05));
    }

    [Fact]
    public void AfterLongBlindnessThePoseIsWithheldUntilAPlaceIsSighted()
    {
        Visit visit = Begin(Visit.At(35)).Drive(2);

        Assert.NotNull(visit.Stand(8, isCovered: true).Views[^1].Located);
        Assert.Null(visit.Stand(8, isCovered: true).Views[^1].Located);
        Assert.NotNull(visit.Stand(1).Views[^1].Located);
    }

    [Fact]
    public void AnEstablishedFixOutlastsFurnitureThatHasBeenMovedAndFillsTheView()
    {
        Visit visit = Begin(Visit.At(33)).Drive(6);
        visit.World = Floor.Moved(-2.5);
        visit.Drive(5).World = Floor;

        Assert.All(visit.Drive(1).OnlineErrors(Origin)[2..], error => Assert.InRange(error!.Value, 0, 0.1));
    }

    [Fact]
    public void TwoHypothesesThatComeToAgreeAreNoRivals()
    {
        PlaceMap map = new(Map, new());
        Hypotheses hypotheses = new(new());
        Hypothesis? Look(int view, double x)
        {
            Appearance seen = Floor.SeenFrom(Visit.At(x) * Pose.BodyFromOptical with { Translation = new(0, 0, 1) }, unit: 1, new(view));
            LookAlikes lookAlikes = new(seen, new(Landmarks.Texture, seen.Camera.Width), map.Index, _ => true, own: null, new());
            Recognizer recognizer = new(seen, isMetric: true, lookAlikes, new());
            return hypotheses.Update(view, recognizer, map.Graph.Places, _ => true);
        }

        // The odometry misses the first step, and is unsure of the second, after which both fit.
        Look(0, 35);
        Look(1, 35.4);
        hypotheses.Advance(new Step(new(Rotation.Identity, new(0, 0, 0.2)), Covariances.Isotropic(0.12, 0.005), 1e-8, false).ToPose());
        Look(2, 35.4);

        Assert.NotNull(Look(3, 35.4));
    }

    /// <summary>Enough of the map's landmarks for a proof, close together.</summary>
    private static Landmarks Shelf(double x) => new([.. Floor.All.OrderBy(one => (one.At - new Vector3d(x, 0, 1)).Length).Take(55)]);

    private static Visit Begin(Pose start) => new(Floor, new Localizer(new(Map, new()), keepsTrail: true), start);

    private static SavedMap Build()
    {
        PlaceMap map = new(SavedMap.Empty, new());
        new Visit(Floor, new MapBuilder(map, keepsTrail: false), Origin) { Veer = 0 }.Drive(54).Finish();
        return map.Save();
    }
}
