using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace Gait.Data.Exporting;

/// <summary>Writes a Bundle, an entry to a line, without holding it in memory.</summary>
internal static class FhirExport
{
    /// <param name="entries">The Observations.</param>
    /// <param name="output">Takes the JSON.</param>
    /// <param name="asBatch">A server loads a batch, and no collection. It puts entries by their ids, so a repeat adds nothing.</param>
    public static void Write(IEnumerable<FhirEntry> entries, TextWriter output, bool asBatch)
    {
        output.Write($$"""{"resourceType":"Bundle","type":"{{(asBatch ? "batch" : "collection")}}" """.TrimEnd());

        // FHIR allows no empty array.
        bool any = false;
        foreach ((string id, string json) in entries)
        {
            output.Write(any ? ",\n" : ",\"entry\":[\n");
            output.Write($$"""{"fullUrl":"urn:uuid:{{id}}","resource":""");
            output.Write(json);
            output.Write(asBatch ? $$$""","request":{"method":"PUT","url":"Observation/{{{id}}}"}}""" : "}");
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
