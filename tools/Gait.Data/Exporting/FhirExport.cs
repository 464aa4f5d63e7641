using Hl7.Fhir.Model;
using Hl7.Fhir.Serialization;

namespace Gait.Data.Exporting;

/// <summary>Writes a collection Bundle, an entry to a line, without holding it in memory.</summary>
internal static class FhirExport
{
    public static void Write(IEnumerable<Observation> observations, TextWriter output)
    {
        var serializer = new FhirJsonSerializer();
        output.Write("""{"resourceType":"Bundle","type":"collection" """.TrimEnd());

        // FHIR allows no empty array.
        bool any = false;
        foreach (Observation observation in observations)
        {
            string resource = serializer.SerializeToString(observation);
            string opening = any ? ",\n" : ",\"entry\":[\n";
            output.Write($$"""{{opening}}{"fullUrl":"urn:uuid:{{observation.Id}}","resource":{{resource}}}""");
            any = true;
        }

        output.Write(any ? "\n]}\n" : "}\n");
    }
}
