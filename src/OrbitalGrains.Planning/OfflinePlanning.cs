using System.Globalization;
using System.Security.Cryptography;
using System.Text.Json;
using OrbitalGrains.Orbits.Elements;
using OrbitalGrains.Planning.Documents;
using OrbitalGrains.Planning.Requests;

namespace OrbitalGrains.Planning;

/// <summary>Takes a request through the service's stages, with the caller's options in place of a catalogue and a clock.</summary>
internal static class OfflinePlanning
{
    private const string ImportAdvice = "Pass them in PlanOptions.Elements";

    public static VerifiedPlan Plan(ReadOnlySpan<byte> body, PlanOptions options, CancellationToken cancellation)
    {
        // Messages and reasons hold numbers, and the service writes those the same way in every country.
        var callersCulture = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            cancellation.ThrowIfCancellationRequested();
            var request = Resolve(body, options);
            var (mission, sky) = (request.Mission, new Sky(request.Mission.Theatre) { Limits = RequestLimits.Default });
            var schedule = Planner.Plan(mission, sky, cancellation);
            return new(PlanDocument.Create(IdOf(mission), options.Now ?? mission.Theatre.Start, request, sky, schedule));
        }
        finally
        {
            CultureInfo.CurrentCulture = callersCulture;
        }
    }

    private static ResolvedRequest Resolve(ReadOnlySpan<byte> body, PlanOptions options)
    {
        var catalog = options.Elements.Select(Checked).ToLookup(elements => elements.CatalogNumber);
        var request = PlanRequest.Read(body, options.Now, [.. catalog.Select(satellite => $"{satellite.Key}")]);

        // Reversed, since in a catalogue the later of two sets with one epoch replaces the earlier.
        return request.Resolve(number => catalog[number].Reverse().NearestTo(request.Start), ImportAdvice);

        static ElementSet Checked(ElementSet elements, int index)
        {
            try
            {
                return elements.CatalogNumber is > 0 and <= CatalogNumbers.Highest
                    ? ElementRules.Checked(elements)
                    : throw ElementRules.Wrong("NORAD_CAT_ID", $"{elements.CatalogNumber}", "a number from 1, for a request to name it by");
            }
            catch (ElementFormatException error)
            {
                throw new ArgumentException($"Elements[{index}]: {error.Message}", nameof(options), error);
            }
        }
    }

    /// <summary>Nothing stores the plan, so its id can repeat as the rest of it does.</summary>
    private static string IdOf(Mission mission) =>
        new Guid(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(mission, Json.Options)).AsSpan(0, 16)).ToString();
}
