using Sparrow.Geometry;
using Sparrow.Places.Graph;

namespace Sparrow.Places.Recognition;

/// <summary>One answer to where the camera is in the map. The odometry carries it on, and sightings correct it: a Kalman filter.</summary>
internal sealed class Hypothesis(Sighting first, RecognitionSettings settings)
{
    /// <summary>The place that was last sighted. The pose is kept from there, so that it moves with the map.</summary>
    private Place place = first.Place;
    private UncertainPose placeFromCamera = first.PlaceFromView;

    /// <summary>How the camera has moved since the last proof.</summary>
    private Pose provenFromCamera = Pose.Identity;

    public int Piece => place.Resolve().Place.Piece;

    public UncertainPose MapFromCamera => place.Resolve().MapFromCamera * placeFromCamera;

    /// <summary>The sightings that told this place from all others, each with the number of its view.</summary>
    public List<(int View, Sighting Sighting)> Proofs { get; } = [];

    public int Evidence => Proofs.Sum(proof => proof.Sighting.Evidence);

    public void Advance(UncertainPose previousFromView)
    {
        placeFromCamera *= previousFromView;
        provenFromCamera *= previousFromView.Mean.Pose;
    }

    /// <summary>Counts a proof, unless it only repeats the last one. A parked robot would otherwise grow sure of anything.</summary>
    public void Prove(int view, Sighting proof)
    {
        double change = proof.Place.Appearance!.ChangeOfView(provenFromCamera.Scaled(proof.PlaceFromView.Mean.Scale));
        bool isStrong = proof.Evidence >= settings.LeastStillEvidence && Proofs.Count < settings.FewestProofs;
        if (Proofs.Count == 0 || change >= settings.StillView || isStrong)
        {
            Proofs.Add((view, proof));
            provenFromCamera = Pose.Identity;
        }
    }

    /// <summary>Looks for the places that should be in sight if it is right, and is corrected by what it finds.</summary>
    public Outcome Follow(IEnumerable<Place> places, Recognizer recognizer)
    {
        int piece = Piece;
        Outcome outcome = recognizer.Look(places.Where(near => near.Piece == piece), MapFromCamera.Mean.Pose, SeenFrom);
        if (outcome.Sighting is { } sighting)
        {
            Correct(sighting);
        }

        return outcome;
    }

    public bool AgreesWith(int piece, UncertainPose mapFromCamera) =>
        piece == Piece && MapFromCamera.ChiSquare(mapFromCamera) < settings.PoseGate;

    /// <summary>Sightings of one place repeat its errors, so the result is never taken for better than one of them.</summary>
    public void Correct(Sighting sighting)
    {
        UncertainPose fused = SeenFrom(sighting.Place).FusedWith(sighting.PlaceFromView);
        placeFromCamera = fused with { Covariance = 2 * fused.Covariance };
        place = sighting.Place;
    }

    private UncertainPose SeenFrom(Place other) => other.MapFromCamera.Inverse() * MapFromCamera;
}
