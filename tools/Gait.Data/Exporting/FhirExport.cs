using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace Gait.Data.Exporting;

/// <summary>Writes a collection Bundle, an entry to a line, without holding it in memory.</summary>
internal static class FhirExport
{
    public static void Write(IEnumerable<FhirEntry> entries, TextWriter output)
    {
        output.Write("""{"resourceType":"Bundle","type":"collection" """.TrimEnd());

        // FHIR allows no empty array.
        bool any = false;
        foreach ((string id, string json) in entries)
        {
            output.Write(any ? ",\n" : ",\"entry\":[\n");
            output.Write($$"""{"fullUrl":"urn:uuid:{{id}}","resource":""");
            output.Write(json);
            output.Write('}');
            any = true;
        }

        output.Write(any ? "\n]}\n" : "}\n");
    }
}

/// <summary>One resource, serialised.</summary>
internal readonly record struct FhirEntry(string Id, string Json)
{
    private static readonly FhirJsonSerializer Serializer = new();

    public static FhirEntry Of(Observation observation) => new(observation.Id!, Serializer.SerializeToString(observation));
}
